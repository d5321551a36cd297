package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.processmining.slpnnative.Semantics;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;

/** Asks ProM's stateful semantics for the moves out of a marking. */
final class SemanticsAdapter implements Semantics {
    private final StochasticLabelledPetriNetSemantics semantics;
    /** ProM's transitions, and then a silent one for waiting in a deadlock. */
    private final List<String> labels = new ArrayList<>();

    private final int waiting;

    SemanticsAdapter(StochasticLabelledPetriNetSemantics semantics) {
        this.semantics = semantics;
        waiting = semantics.getNumberOfTransitions();
        for (int transition = 0; transition < waiting; transition++) {
            labels.add(
                    semantics.isTransitionSilent(transition)
                            ? null
                            : Objects.requireNonNull(
                                    semantics.getTransitionLabel(transition), "the label of a visible transition"));
        }
        labels.add(null);
    }

    @Override
    public List<String> getLabels() {
        return labels;
    }

    @Override
    public synchronized byte[] getInitialMarking() {
        semantics.setInitialState();
        return semantics.getState().clone();
    }

    @Override
    public synchronized List<Move> getMoves(byte[] marking) {
        semantics.setState(marking.clone());
        if (semantics.isFinalState()) {
            return Collections.emptyList();
        }
        int[] enabled = semantics.getEnabledTransitions().stream().toArray();
        if (enabled.length == 0) {
            // The semantics says that a run does not end here, and it cannot go on, so it has no trace.
            return Collections.singletonList(new Move(waiting, 1, marking));
        }
        if (enabled[enabled.length - 1] >= waiting) {
            throw new IllegalStateException(
                    "the semantics enables transition " + enabled[enabled.length - 1] + ", which it does not have");
        }
        // Weights may depend on the marking, so they are all read before anything fires.
        double[] weights = Arrays.stream(enabled)
                .mapToDouble(semantics::getTransitionWeight)
                .toArray();
        List<Move> moves = new ArrayList<>(enabled.length);
        for (int index = 0; index < enabled.length; index++) {
            if (weights[index] != 0) {
                if (!moves.isEmpty()) {
                    semantics.setState(marking.clone());
                }
                if (!fires(enabled[index], marking)) {
                    return Collections.singletonList(new Move(enabled[index], Double.POSITIVE_INFINITY, marking));
                }
                moves.add(new Move(enabled[index], weights[index], semantics.getState()));
            }
        }
        return moves;
    }

    /** Returns false if the semantics fails because a place is as full as a byte allows. */
    private boolean fires(int transition, byte[] marking) {
        try {
            semantics.executeTransition(transition);
            return true;
        } catch (RuntimeException e) {
            byte[] reached = semantics.getState();
            boolean isFull = IntStream.range(0, reached.length).anyMatch(place -> reached[place] == Byte.MAX_VALUE);
            if (isFull && !Arrays.equals(marking, getInitialMarking())) {
                return false;
            }
            throw e;
        }
    }
}
