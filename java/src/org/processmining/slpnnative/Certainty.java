package org.processmining.slpnnative;

/** What the ends of a {@link NetValue} mean. */
public enum Certainty {
    /** Both are the value, which is exact up to rounding. */
    EXACT,
    /** The true value lies between them. */
    BOUNDED,
    /** They are a 99% confidence interval from random runs. */
    ESTIMATED
}
