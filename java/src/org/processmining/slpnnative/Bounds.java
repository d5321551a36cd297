package org.processmining.slpnnative;

import java.io.Serializable;
import java.util.Objects;

/** An interval that holds the true value. Its ends are equal when the value is exact. */
public final class Bounds implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double lower;
    private final double upper;

    Bounds(double lower, double upper) {
        this.lower = lower;
        this.upper = upper;
    }

    /** Returns the least that the true value can be. */
    public double getLower() {
        return lower;
    }

    /** Returns the most that the true value can be. */
    public double getUpper() {
        return upper;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Bounds
                && Double.compare(lower, ((Bounds) other).lower) == 0
                && Double.compare(upper, ((Bounds) other).upper) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(lower, upper);
    }

    @Override
    public String toString() {
        return lower == upper ? Double.toString(lower) : "between " + lower + " and " + upper;
    }
}
