package org.processmining.slpnnative;

import java.util.List;
import java.util.OptionalLong;

/** A distinct trace of a log, with its probability in the log and in a net. */
public final class Variant {
    private final VariantTable table;
    private final int index;
    private final double logProbability;
    private final Bounds netBounds;
    private final double netLog10;
    private final double lostMass;

    Variant(MessageReader reply, VariantTable table, int index) {
        this.table = table;
        this.index = index;
        logProbability = reply.real();
        netBounds = reply.bounds();
        netLog10 = reply.real();
        lostMass = reply.real();
    }

    /** Returns the trace. */
    public List<String> getActivities() {
        return table.trace(index);
    }

    /** Returns how many traces are this variant, unless the log was given as probabilities. */
    public OptionalLong getCount() {
        return table.count(index);
    }

    /** Returns the share of the log that has this trace. */
    public double getLogProbability() {
        return logProbability;
    }

    /** Returns the net's probability of this trace, or its lower bound. It shows as 0 below about 5e-324. */
    public double getNetProbability() {
        return netBounds.getLower();
    }

    /** Returns the bounds on the net's probability. */
    public Bounds getNetBounds() {
        return netBounds;
    }

    /** Returns the decimal logarithm of {@link #getNetProbability}, which does not underflow. */
    public double getNetLog10() {
        return netLog10;
    }

    /** Returns what this variant takes off uEMSC: its log probability beyond its net probability. */
    public double getLostMass() {
        return lostMass;
    }

    @Override
    public String toString() {
        return getActivities() + ": log " + logProbability + ", net " + netBounds;
    }
}
