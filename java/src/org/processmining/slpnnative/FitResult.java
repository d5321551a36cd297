package org.processmining.slpnnative;

import java.util.List;
import java.util.OptionalDouble;

/** A net with fitted weights, and what they gained. Closing it closes the net. */
public final class FitResult implements AutoCloseable {
    private final Net net;
    private final ConformanceResult before;
    private final ConformanceResult after;
    private final List<String> warnings;

    FitResult(Wire.FitReply reply, Net given, VariantTable variants) {
        net = new Net(reply.net.net, reply.net.data);
        before = new ConformanceResult(reply.before, variants, given.copier());
        after = new ConformanceResult(reply.after, variants, net.copier(), OptionalDouble.of(before.getUemsc()));
        warnings = reply.warnings;
    }

    /** Returns the fitted net. By the objective, it is never worse than the one that was given. */
    public Net getNet() {
        return net;
    }

    /** Returns the conformance of the log to the net that was given. */
    public ConformanceResult getBefore() {
        return before;
    }

    /** Returns the conformance of the log to the fitted net. */
    public ConformanceResult getAfter() {
        return after;
    }

    /** Returns what the user should know about the inputs and the search. */
    public List<String> getWarnings() {
        return warnings;
    }

    @Override
    public void close() {
        net.close();
    }

    @Override
    public String toString() {
        return "uEMSC: " + before.getUemsc() + " before fitting, " + after.getUemsc() + " after";
    }
}
