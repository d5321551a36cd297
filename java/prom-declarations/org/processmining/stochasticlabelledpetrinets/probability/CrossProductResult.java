package org.processmining.stochasticlabelledpetrinets.probability;

import gnu.trove.list.TDoubleList;
import gnu.trove.list.TIntList;

public interface CrossProductResult {
    void reportInitialState(int state);

    void reportNonFinalState(int state, TIntList targets, TDoubleList probabilities);

    void reportFinalState(int state);

    void reportDeadState(int state);
}
