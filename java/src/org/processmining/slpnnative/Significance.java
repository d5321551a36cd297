package org.processmining.slpnnative;

import java.util.List;

/** A measure beside what it would be by chance alone. */
public final class Significance {
    private final Wire.SignificanceReply reply;

    Significance(Wire.SignificanceReply reply) {
        this.reply = reply;
    }

    /** Returns the measure of the given logs. */
    public double getObserved() {
        return reply.observed;
    }

    /** Returns a new array with the measure in each repeat, from the lowest up. */
    public double[] getScores() {
        return reply.scores.clone();
    }

    /** Returns the median of those. */
    public double getTypical() {
        return reply.typical;
    }

    /** Returns the share of all these values, the observed one among them, that are no higher than it. */
    public double getPValue() {
        return reply.probability;
    }

    /** Returns what all this means, in two plain sentences. */
    public String getVerdict() {
        return reply.verdict;
    }

    /** Returns what the user should know. */
    public List<String> getWarnings() {
        return reply.warnings;
    }

    @Override
    public String toString() {
        return reply.observed + ", where chance gives about " + reply.typical + " (p = " + reply.probability + ")";
    }
}
