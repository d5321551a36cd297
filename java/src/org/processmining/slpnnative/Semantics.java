package org.processmining.slpnnative;

import java.util.List;

/**
 * Behaviour that Java code defines, for example with weights that depend on the marking.
 *
 * <p>It is only called on the thread that runs an analysis, and once per marking unless the net
 * has too many for a quick exact answer. Whatever it throws comes out of the analysis unchanged.
 * Markings are equal when their bytes are; results show byte {@code i} as the tokens in place {@code i}.
 *
 * @see Net#of(Semantics)
 */
public interface Semantics {
    /** Returns the label of each transition, with null for a silent one. */
    List<String> getLabels();

    /** Returns the marking in which every run starts. */
    byte[] getInitialMarking();

    /**
     * Returns the enabled moves. A marking without one of positive weight is final. An infinite weight says that the
     * semantics cannot go on from this marking, and the answer then comes with bounds.
     */
    List<Move> getMoves(byte[] marking);

    /** One way out of a marking. */
    final class Move {
        private final Wire.MoveData data;

        /** Makes a move by a transition's index, with its weight here and the marking that it leads to. */
        public Move(int transition, double weight, byte[] next) {
            data = new Wire.MoveData(transition, weight, next.clone());
        }

        Wire.MoveData data() {
            return data;
        }
    }
}
