package org.processmining.slpnnative;

import java.util.List;
import java.util.OptionalLong;

/** A distinct trace of a log, with its probability in the log and in a net. */
public final class Variant {
    private final VariantTable table;
    private final int index;
    private final Wire.VariantColumns columns;

    Variant(Wire.VariantColumns columns, VariantTable table, int index) {
        this.columns = columns;
        this.table = table;
        this.index = index;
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
        return columns.logProbability[index];
    }

    /** Returns the net's probability of this trace, or its lower bound. It shows as 0 below about 5e-324. */
    public double getNetProbability() {
        return columns.netLower[index];
    }

    /** Returns the bounds on the net's probability. */
    public Bounds getNetBounds() {
        return new Bounds(columns.netLower[index], columns.netUpper[index]);
    }

    /** Returns the decimal logarithm of {@link #getNetProbability}, which does not underflow. */
    public double getNetLog10() {
        return columns.netLog10[index];
    }

    /** Returns what this variant takes off uEMSC: its log probability beyond its net probability. */
    public double getLostMass() {
        return columns.lostMass[index];
    }

    @Override
    public String toString() {
        return getActivities() + ": log " + getLogProbability() + ", net " + getNetBounds();
    }
}
