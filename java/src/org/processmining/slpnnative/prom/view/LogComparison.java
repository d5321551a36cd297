package org.processmining.slpnnative.prom.view;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.LogChanges;
import org.processmining.slpnnative.Significance;

/** The result of the plug-in that compares two logs. */
public final class LogComparison {
    private final EmscResult emsc;
    private final Significance significance;
    private final LogChanges changes;
    /** As the view calls the two logs. */
    final List<String> names;

    /** The significance is null if no test was asked for. */
    public LogComparison(EmscResult emsc, Significance significance) {
        this(emsc, significance, null);
    }

    /** The same with the activities and pairs that differ. */
    public LogComparison(EmscResult emsc, Significance significance, LogChanges changes) {
        this(emsc, significance, changes, Arrays.asList("log 1", "log 2"));
    }

    private LogComparison(EmscResult emsc, Significance significance, LogChanges changes, List<String> names) {
        this.names = names;
        this.emsc = emsc;
        this.significance = significance;
        this.changes = changes;
    }

    /** Returns a copy whose view calls the logs by these names. Equal ones get a number. */
    public LogComparison withNames(String first, String second) {
        boolean areEqual = first.equals(second);
        return new LogComparison(
                emsc,
                significance,
                changes,
                Arrays.asList(first + (areEqual ? " (1)" : ""), second + (areEqual ? " (2)" : "")));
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
