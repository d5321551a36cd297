package org.processmining.slpnnative.prom.view;

import java.util.Optional;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.LogChanges;
import org.processmining.slpnnative.Significance;

/** The result of the plug-in that compares two logs. */
public final class LogComparison {
    private final EmscResult emsc;
    private final Significance significance;
    private final LogChanges changes;

    /** The significance is null if no test was asked for. */
    public LogComparison(EmscResult emsc, Significance significance) {
        this(emsc, significance, null);
    }

    /** The same with the activities and pairs that differ. */
    public LogComparison(EmscResult emsc, Significance significance, LogChanges changes) {
        this.emsc = emsc;
        this.significance = significance;
        this.changes = changes;
    }

    /** Returns which activities and pairs differ. The plug-in's result always has them. */
    public Optional<LogChanges> getChanges() {
        return Optional.ofNullable(changes);
    }

    /** Returns their earth movers' conformance. */
    public EmscResult getEmsc() {
        return emsc;
    }

    /** Returns whether chance explains it, if that was tested. */
    public Optional<Significance> getSignificance() {
        return Optional.ofNullable(significance);
    }

    @Override
    public String toString() {
        return emsc
                + getSignificance().map(tested -> ". " + tested.getVerdict()).orElse("");
    }
}
