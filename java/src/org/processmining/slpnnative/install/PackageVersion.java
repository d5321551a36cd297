package org.processmining.slpnnative.install;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** A version as ProM reads it: only its numbers count, so {@code 6.09-beta2} is 6.9.2. */
final class PackageVersion implements Comparable<PackageVersion> {
    private final List<BigInteger> numbers;

    PackageVersion(String text) {
        numbers = Arrays.stream(text.split("[^0-9]"))
                .filter(digits -> !digits.isEmpty())
                .map(BigInteger::new)
                .collect(Collectors.toList());
    }

    /** ProM stops reading a list at a number that is too large for an int. */
    boolean isReadableByProM() {
        return !numbers.isEmpty() && numbers.stream().allMatch(number -> number.bitLength() < Integer.SIZE);
    }

    @Override
    public int compareTo(PackageVersion other) {
        int sharedLength = Math.min(numbers.size(), other.numbers.size());
        for (int position = 0; position < sharedLength; position++) {
            int order = numbers.get(position).compareTo(other.numbers.get(position));
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(numbers.size(), other.numbers.size());
    }

    @Override
    public String toString() {
        return numbers.stream().map(BigInteger::toString).collect(Collectors.joining("."));
    }
}
