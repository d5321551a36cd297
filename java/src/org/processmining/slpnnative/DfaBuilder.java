package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Collects the transitions of a DFA. States are numbers from 0, and a missing transition rejects. */
public final class DfaBuilder {
    private final long initial;
    private final List<Consumer<MessageWriter>> transitions = new ArrayList<>();
    private final List<Long> accepting = new ArrayList<>();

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
        Call call = new Call("build-dfa");
        MessageWriter request = call.request().longInteger(initial).integer(transitions.size());
        transitions.forEach(transition -> transition.accept(request));
        request.<Long>list(accepting, request::longInteger);
        return new Specification(call.send());
    }

    private DfaBuilder add(long from, String activity, long to) {
        transitions.add(
                request -> request.longInteger(from).optionalText(activity).longInteger(to));
        return this;
    }

    private static long state(int number) {
        return Arguments.notNegative(number, "a state");
    }
}
