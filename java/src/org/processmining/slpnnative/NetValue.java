package org.processmining.slpnnative;

/** A number of the net, with the ends that {@link Certainty} explains. */
public final class NetValue extends NetValueFields {
    NetValue(MessageReader in) {
        super(in);
    }

    NetValue(double exact) {
        super(exact, exact, exact, Certainty.EXACT);
    }

    @Override
    public String toString() {
        return lower == upper ? Double.toString(value) : value + " (" + lower + " to " + upper + ")";
    }
}
