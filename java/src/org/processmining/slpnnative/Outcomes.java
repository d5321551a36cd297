package org.processmining.slpnnative;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * How the runs of a net end. If the markings are too many, these are the outcomes that were found, and each
 * probability is a lower bound that {@link #getUndecided} may add to.
 */
public final class Outcomes extends OutcomesFields {
    private final Map<Marking, Double> probabilities = new LinkedHashMap<>();

    Outcomes(MessageReader in) {
        super(in);
        outcomes.forEach(outcome -> probabilities.merge(outcome.marking, outcome.probability, Double::sum));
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

    @Override
    public String toString() {
        return "outcomes " + probabilities + ", livelock " + livelock
                + (stuckMarking == null ? "" : ", stuck " + stuck)
                + (isExact ? "" : ", undecided " + undecided);
    }
}
