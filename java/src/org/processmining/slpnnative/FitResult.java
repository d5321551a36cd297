package org.processmining.slpnnative;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A net with fitted weights, and what they gained. Closing it closes the net. */
public final class FitResult implements AutoCloseable {
    private final Net net;
    private final ConformanceResult before;
    private final ConformanceResult after;
    private final Wire.FitReply reply;

    FitResult(Wire.FitReply reply, Net given, VariantTable variants) {
        net = new Net(reply.net.net, reply.net.data);
        before = new ConformanceResult(reply.before, variants, given.copier());
        after = new ConformanceResult(reply.after, variants, net.copier(), OptionalDouble.of(before.getUemsc()));
        this.reply = reply;
    }

    /**
     * Returns the fitted net. By uEMSC or likelihood, whichever was the objective, it is never worse than the
     * given one.
     */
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

    /** Returns how true the fitted net is to the log, unless a limit kept that from being found. */
    public Optional<Activities> getActivities() {
        return Optional.ofNullable(reply.activities);
    }

    /** Returns the log's mass on the variants that the objective could not use. */
    public double getIgnored() {
        return reply.ignored;
    }

    /**
     * Returns the edits a case, as {@link Alignments#getEdits} does, if the objective was {@link
     * Objective#ALIGNED}.
     */
    public Optional<Bounds> getEdits() {
        return Optional.ofNullable(reply.edits);
    }

    /**
     * Returns the fitted net's earth movers' conformance, to within 0.02, if the objective was {@link
     * Objective#EMSC}.
     */
    public Optional<EmscResult> getEmsc() {
        return Optional.ofNullable(reply.emsc);
    }

    /** Returns what the user should know about the inputs and the search. */
    public List<String> getWarnings() {
        return after.getWarnings();
    }

    /** Returns the warnings as data. */
    public List<Message> getWarningMessages() {
        return after.getWarningMessages();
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
