package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Collects the transitions of a DFA. States are numbers from 0, and a missing transition rejects. */
public final class DfaBuilder {
    private final int initial;
    private final List<Wire.DfaMove> transitions = new ArrayList<>();
    private final List<Integer> accepting = new ArrayList<>();

    DfaBuilder(int initial) {
        this.initial = state(initial);
    }

    /** Adds a transition on one activity. */
    public DfaBuilder transition(int from, String activity, int to) {
        return add(state(from), Objects.requireNonNull(activity, "activity"), state(to));
    }

    /** Adds a transition on every activity for which {@code from} has no other. */
    public DfaBuilder otherwise(int from, int to) {
        return add(state(from), null, state(to));
    }

    /** Makes a state accepting. It may still have transitions. */
    public DfaBuilder accepting(int state) {
        accepting.add(state(state));
        return this;
    }

    /** Returns the DFA, or throws an {@link InvalidInputException} if it is not deterministic. */
    public Specification build() {
        int[] goals = accepting.stream().mapToInt(Integer::intValue).toArray();
        return new Specification(Wire.buildDfa(new Call(), initial, transitions, goals));
    }

    private DfaBuilder add(int from, String activity, int to) {
        transitions.add(new Wire.DfaMove(from, activity, to));
        return this;
    }

    private static int state(int number) {
        return (int) Arguments.notNegative(number, "a state");
    }
}
