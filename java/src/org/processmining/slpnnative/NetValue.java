package org.processmining.slpnnative;

/** A number of the net, with the ends that {@link Certainty} explains. */
public final class NetValue {
    private final Wire.NetValueData data;

    NetValue(Wire.NetValueData data) {
        this.data = data;
    }

    /** Returns the exact value, the lower bound or the estimate. */
    public double getValue() {
        return data.value;
    }

    /** Returns the lower end. */
    public double getLower() {
        return data.lower;
    }

    /**
     * Returns the upper end. For a mean number of events it is infinite if some runs were not followed to their
     * end.
     */
    public double getUpper() {
        return data.upper;
    }

    @Override
    public String toString() {
        return data.lower == data.upper
                ? Double.toString(data.value)
                : data.value + " (" + data.lower + " to " + data.upper + ")";
    }
}
