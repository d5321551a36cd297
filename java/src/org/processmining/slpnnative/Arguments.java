package org.processmining.slpnnative;

/** Checks that several classes share. */
final class Arguments {
    private Arguments() {}

    static long notNegative(long value, String name) {
        if (value < 0) {
            throw new IllegalArgumentException(name + " must not be negative, but is " + value);
        }
        return value;
    }
}
