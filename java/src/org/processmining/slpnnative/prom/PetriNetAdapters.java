package org.processmining.slpnnative.prom;

import org.processmining.acceptingpetrinet.models.AcceptingPetriNet;
import org.processmining.models.graphbased.directed.petrinet.PetrinetGraph;
import org.processmining.models.semantics.petrinet.Marking;
import org.processmining.slpnnative.Net;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** Turns the nets of ProM's miners into those of {@link org.processmining.slpnnative.Slpn}, and back. */
// Apart from ProMAdapters, whose users need not have these packages.
public final class PetriNetAdapters {
    private PetriNetAdapters() {}

    /** Copies a net, with the weights, priorities and rates of a {@code StochasticNet}. Any other gets weights of 1. */
    public static Net toNet(PetrinetGraph net, Marking initial) {
        return GraphConverter.sourceOf(net, initial).open();
    }

    /** Copies a net with its initial and final markings. */
    public static Net toNet(AcceptingPetriNet net) {
        return GraphConverter.sourceOf(net).open();
    }

    /** Returns ProM's own kind of net, unless it has priorities, inhibitor or reset arcs, or can get stuck. */
    public static StochasticLabelledPetriNetSimpleWeights toProM(Net net) {
        return ProMNets.convert(net);
    }
}
