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
    private int[] ends = new int[64];
    private double[] probabilities = new double[32];
    private int moves;

    /** Makes a chain with no moves and no goals. */
    public MarkovChain() {}

    /** Adds a move. Moves between the same states add up. */
    public MarkovChain addMove(int from, int to, double probability) {
        Arguments.notNegative(Math.min(from, to), "a state");
        if (moves == probabilities.length) {
            ends = Arrays.copyOf(ends, 4 * moves);
            probabilities = Arrays.copyOf(probabilities, 2 * moves);
        }
        ends[2 * moves] = from;
        ends[2 * moves + 1] = to;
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
        Call call = new Call("reach", options);
        MessageWriter request = call.request().integer(initial);
        request.<Integer>list(goals, request::integer).integer(moves);
        for (int move = 0; move < moves; move++) {
            request.integer(ends[2 * move]).integer(ends[2 * move + 1]).real(probabilities[move]);
        }
        return call.send().real();
    }
}
