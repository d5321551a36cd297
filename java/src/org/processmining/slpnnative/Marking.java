package org.processmining.slpnnative;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/** The tokens in each place that has any. */
public final class Marking {
    private final String text;
    private final SortedMap<Integer, Long> tokens = new TreeMap<>();

    Marking(Wire.MarkingData data) {
        text = data.text;
        for (int entry = 0; entry < data.places.length; entry++) {
            tokens.put(data.places[entry], data.tokens[entry]);
        }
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
