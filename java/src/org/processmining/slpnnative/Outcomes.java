package org.processmining.slpnnative;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * How the runs of a net end. If the markings are too many, these are the outcomes that were found, and each
 * probability is a lower bound that {@link #getUndecided} may add to.
 */
public final class Outcomes {
    private final Map<Marking, Double> probabilities = new LinkedHashMap<>();
    private final Wire.OutcomesReply reply;

    Outcomes(Wire.OutcomesReply reply) {
        this.reply = reply;
        for (Wire.OutcomeData outcome : reply.outcomes) {
            probabilities.merge(new Marking(outcome.marking), outcome.probability, Double::sum);
        }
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
        return reply.livelock;
    }

    /** Returns a reachable marking from which no run ends, if there is one. */
    public Optional<Marking> getLivelockMarking() {
        return Optional.ofNullable(reply.livelockMarking).map(Marking::new);
    }

    /** Returns the probability that a run gets stuck outside the final markings that the net declares. */
    public double getStuckProbability() {
        return reply.stuck;
    }

    /** Returns the likeliest marking in which that happens, if there is one. */
    public Optional<Marking> getStuckMarking() {
        return Optional.ofNullable(reply.stuckMarking).map(Marking::new);
    }

    /** Returns the mass that was not followed to its end. It is 0 if the result is exact. */
    public double getUndecided() {
        return reply.undecided;
    }

    /** Returns false if the net has so many markings that some mass was dropped. */
    public boolean isExact() {
        return reply.isExact;
    }

    /** Returns what the user should know about the net. */
    public List<String> getWarnings() {
        return reply.warnings;
    }

    @Override
    public String toString() {
        return "outcomes " + probabilities + ", livelock " + reply.livelock
                + (reply.stuckMarking == null ? "" : ", stuck " + reply.stuck)
                + (reply.isExact ? "" : ", undecided " + reply.undecided);
    }
}
