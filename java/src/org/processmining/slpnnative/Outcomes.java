package org.processmining.slpnnative;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** How the runs of a net end. */
public final class Outcomes {
    private final Map<Marking, Double> probabilities = new LinkedHashMap<>();
    private final double livelock;
    private final Marking livelockMarking;
    private final List<String> warnings;

    Outcomes(MessageReader reply) {
        for (int left = reply.integer(); left > 0; left--) {
            probabilities.put(new Marking(reply), reply.real());
        }
        livelock = reply.real();
        livelockMarking = reply.optional(() -> new Marking(reply));
        warnings = reply.texts();
    }

    /** Returns each reachable final marking with its probability, starting with the most likely. */
    public Map<Marking, Double> getProbabilities() {
        return Collections.unmodifiableMap(probabilities);
    }

    /** Returns the probability of ending in any of the final markings that are picked. */
    public double getProbability(Predicate<? super Marking> picks) {
        return Math.min(
                1,
                probabilities.keySet().stream()
                        .filter(picks)
                        .mapToDouble(probabilities::get)
                        .sum());
    }

    /** Returns the probability that a run never ends. */
    public double getLivelockProbability() {
        return livelock;
    }

    /** Returns a reachable marking from which no run ends, if there is one. */
    public Optional<Marking> getLivelockMarking() {
        return Optional.ofNullable(livelockMarking);
    }

    /** Returns what the user should know about the net. */
    public List<String> getWarnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return "outcomes " + probabilities + ", livelock " + livelock;
    }
}
