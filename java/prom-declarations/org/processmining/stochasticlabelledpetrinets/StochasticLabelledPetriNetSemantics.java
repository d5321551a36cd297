package org.processmining.stochasticlabelledpetrinets;

import java.util.BitSet;

public interface StochasticLabelledPetriNetSemantics extends Cloneable {
    int getNumberOfTransitions();

    void setInitialState();

    void executeTransition(int transition);

    BitSet getEnabledTransitions();

    boolean isFinalState();

    byte[] getState();

    void setState(byte[] state);

    boolean isTransitionSilent(int transition);

    String getTransitionLabel(int transition);

    double getTransitionWeight(int transition);

    double getTotalWeightOfEnabledTransitions();

    StochasticLabelledPetriNetSemantics clone();
}
