package org.processmining.slpnnative;

/**
 * A deterministic reader of traces that Java code defines. It is asked only about the states that
 * the net leads it to, on the thread that runs the analysis.
 *
 * @param <S> its states, which are told apart by {@code equals} and must not change
 * @see Specification#of(Automaton)
 */
public interface Automaton<S> {
    /** Returns the state before the first activity. */
    S getInitialState();

    /** Returns the state after an activity, or null to reject the trace. */
    S step(S state, String activity);

    /** Returns whether a trace that ends in this state is accepted. */
    boolean accepts(S state);
}
