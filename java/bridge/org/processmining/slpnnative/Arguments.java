package org.processmining.slpnnative;

import java.time.Duration;
import java.util.Arrays;

/** Checks that several classes share. */
final class Arguments {
    private Arguments() {}

    static long notNegative(long value, String name) {
        if (value < 0) {
            throw new IllegalArgumentException(name + " must not be negative, but is " + value);
        }
        return value;
    }

    /** Returns a copy. */
    static int[] notNegative(int[] values, String name) {
        int[] own = values.clone();
        Arrays.stream(own).forEach(value -> notNegative(value, "an index in " + name));
        return own;
    }

    static Duration notNegative(Duration value, String name) {
        if (value.isNegative()) {
            throw new IllegalArgumentException(name + " must not be negative, but is " + value);
        }
        return value;
    }
}
