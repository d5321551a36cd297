package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A Markov chain that the caller has explored itself, with states numbered from 0. A state without
 * moves that is no goal is a dead end, and so is what a state's probabilities fall short of 1.
 */
public final class MarkovChain {
    private final List<Integer> goals = new ArrayList<>();
    private int[] sources = new int[32];
    private int[] targets = new int[32];
    private double[] probabilities = new double[32];
    private int moves;

    /** Makes a chain with no moves and no goals. */
    public MarkovChain() {}

    /** Adds a move. Moves between the same states add up. */
    public MarkovChain addMove(int from, int to, double probability) {
        Arguments.notNegative(Math.min(from, to), "a state");
        if (moves == probabilities.length) {
            sources = Arrays.copyOf(sources, 2 * moves);
            targets = Arrays.copyOf(targets, 2 * moves);
            probabilities = Arrays.copyOf(probabilities, 2 * moves);
        }
        sources[moves] = from;
        targets[moves] = to;
        probabilities[moves++] = probability;
        return this;
    }

    /** Makes a state a goal. Its moves no longer matter. */
    public MarkovChain addGoal(int state) {
        Arguments.notNegative(state, "a state");
        goals.add(state);
        return this;
    }

    /** Returns the probability of reaching a goal from a state. */
    public double reachProbability(int initial, Options options) {
        Arguments.notNegative(initial, "a state");
        return Wire.reach(
                new Call(options),
                initial,
                goals.stream().mapToInt(Integer::intValue).toArray(),
                Arrays.copyOf(sources, moves),
                Arrays.copyOf(targets, moves),
                Arrays.copyOf(probabilities, moves));
    }
}
