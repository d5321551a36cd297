package org.processmining.stochasticlabelledpetrinets;

public interface StochasticLabelledPetriNet {
    int getNumberOfTransitions();

    int getNumberOfPlaces();

    String getTransitionLabel(int transition);

    boolean isTransitionSilent(int transition);

    int isInInitialMarking(int place);

    int[] getInputPlaces(int transition);

    int[] getOutputPlaces(int transition);

    int[] getInputTransitions(int place);

    int[] getOutputTransitions(int place);

    StochasticLabelledPetriNetSemantics getDefaultSemantics();
}
