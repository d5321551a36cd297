package org.processmining.slpnnative;

import java.util.List;

/** A value that is exact up to rounding, or lies between true bounds. */
public class Estimate {
    private final NetValue number;
    private final List<Message> warnings;

    Estimate(NetValue number, List<Message> warnings) {
        this.number = number;
        this.warnings = warnings;
    }

    /** Returns the value, or its lower bound if it is not exact. */
    public final double getValue() {
        return number.value;
    }

    /** Returns the bounds on the value. */
    public final Bounds getBounds() {
        return new Bounds(number.lower, number.upper);
    }

    /** Returns false if the net has so many markings that some mass was dropped. */
    public final boolean isExact() {
        return number.certainty == Certainty.EXACT;
    }

    /** Returns what the user should know about the inputs, such as labels that do not match. */
    public final List<String> getWarnings() {
        return Lists.map(warnings, Message::toString);
    }

    /** Returns the warnings as data. */
    public final List<Message> getWarningMessages() {
        return warnings;
    }

    /** Returns the value, with how sure it is. */
    public final NetValue getNumber() {
        return number;
    }

    @Override
    public String toString() {
        return isExact() ? getBounds().toString() : getValue() + " (bounded, not exact: " + getBounds() + ")";
    }
}
