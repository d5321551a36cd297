package org.processmining.stochasticlabelledpetrinets.probability;

public interface FollowerSemantics<B> {
    B getInitialState();

    B takeStep(B state, String label);

    boolean isFinalState(B state);
}
