package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** An automaton as the native library sees it, with its states numbered as they are met. */
final class NumberedAutomaton<S> {
    private final Automaton<S> automaton;
    private final List<S> states = new ArrayList<>();
    private final Map<S, Integer> numbers = new HashMap<>();

    NumberedAutomaton(Automaton<S> automaton) {
        this.automaton = automaton;
    }

    int initialState() {
        return numberOf(Objects.requireNonNull(automaton.getInitialState(), "the initial state"));
    }

    /** Returns null if the trace is rejected. */
    Integer step(int state, String activity) {
        S next = automaton.step(states.get(state), activity);
        return next == null ? null : numberOf(next);
    }

    boolean accepts(int state) {
        return automaton.accepts(states.get(state));
    }

    private Integer numberOf(S state) {
        if (numbers.putIfAbsent(state, states.size()) == null) {
            states.add(state);
        }
        return Objects.requireNonNull(numbers.get(state), "a state must be equal to itself");
    }
}
