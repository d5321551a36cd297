package org.processmining.slpnnative.prom.view;

import java.util.Optional;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.Significance;

/** The result of the plug-in that compares two logs. */
public final class LogComparison {
    private final EmscResult emsc;
    private final Significance significance;

    /** The significance is null if no test was asked for. */
    public LogComparison(EmscResult emsc, Significance significance) {
        this.emsc = emsc;
        this.significance = significance;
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
