package org.processmining.slpnnative;

import java.util.List;
import java.util.Optional;

/** The likeliest traces of a net. Unless a limit was reached, no other is likelier than the last. */
public final class LikeliestTraces {
    private final Wire.LikeliestReply reply;

    LikeliestTraces(Wire.LikeliestReply reply) {
        this.reply = reply;
    }

    /** Returns the traces, from the likeliest down. */
    public List<RankedTrace> getTraces() {
        return Lists.map(reply.traces, RankedTrace::new);
    }

    /** Returns how many of the first are certain to be the likeliest. That is all, unless a limit was reached. */
    public int getCertain() {
        return (int) reply.certain;
    }

    /** Returns a probability that no trace which is left out exceeds. */
    public double getOthersAtMost() {
        return reply.othersAtMost;
    }

    /** Returns the sum of their probabilities. */
    public double getCovered() {
        return reply.covered;
    }

    /** Returns whether the net has no other trace. */
    public boolean areAll() {
        return reply.areAll;
    }

    /** Returns the limit that ended the search before enough were certain, if one did. */
    public Optional<String> getLimit() {
        return Optional.ofNullable(reply.limit);
    }

    /** Returns what the user should know. */
    public List<String> getWarnings() {
        return reply.warnings;
    }

    @Override
    public String toString() {
        return getTraces().toString();
    }
}
