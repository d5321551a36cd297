package org.processmining.stochasticlabelledpetrinets;

public interface StochasticLabelledPetriNetSimpleWeights extends StochasticLabelledPetriNet {
    double getTransitionWeight(int transition);
}
