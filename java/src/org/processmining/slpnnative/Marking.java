package org.processmining.slpnnative;

import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The tokens in each place that has any. */
public final class Marking {
    private final String text;
    private final SortedMap<Integer, Long> tokens = new TreeMap<>();

    Marking(String text, Map<Integer, Long> tokens) {
        this.text = text;
        this.tokens.putAll(tokens);
    }

    /** Returns the tokens of each marked place, by its index. */
    public SortedMap<Integer, Long> getTokens() {
        return Collections.unmodifiableSortedMap(tokens);
    }

    /** Returns the tokens in the place with this index. */
    public long getTokens(int place) {
        return tokens.getOrDefault(place, 0L);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Marking && tokens.equals(((Marking) other).tokens);
    }

    @Override
    public int hashCode() {
        // A map's own hash adds up its entries, which is the same for very many markings.
        return tokens.toString().hashCode();
    }

    /** Returns the marked places by name, as in {@code [paid, credit=2]}. */
    @Override
    public String toString() {
        return text;
    }
}
