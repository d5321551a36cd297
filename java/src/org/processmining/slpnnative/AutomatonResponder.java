package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Answers the native library's questions about an automaton, whose states it numbers. */
final class AutomatonResponder<S> {
    private final List<S> states = new ArrayList<>();
    private final Map<S, Integer> numbers = new HashMap<>();

    private AutomatonResponder() {}

    static <S> void attach(Automaton<S> automaton, Call call) {
        AutomatonResponder<S> known = new AutomatonResponder<>();
        call.respondTo(
                "initial",
                (question, answer) ->
                        known.write(Objects.requireNonNull(automaton.getInitialState(), "the initial state"), answer));
        call.respondTo(
                "step",
                (question, answer) -> known.write(automaton.step(known.read(question), question.text()), answer));
        call.respondTo("accepts", (question, answer) -> answer.flag(automaton.accepts(known.read(question))));
    }

    private S read(MessageReader question) {
        return states.get(question.integer());
    }

    private void write(S state, MessageWriter answer) {
        answer.flag(state != null);
        if (state != null) {
            if (numbers.putIfAbsent(state, states.size()) == null) {
                states.add(state);
            }
            answer.integer(Objects.requireNonNull(numbers.get(state), "a state must be equal to itself"));
        }
    }
}
