package org.processmining.models.graphbased.directed.petrinet;

import java.util.Collection;
import org.processmining.models.graphbased.directed.DirectedGraph;
import org.processmining.models.graphbased.directed.petrinet.elements.Place;
import org.processmining.models.graphbased.directed.petrinet.elements.Transition;

public interface PetrinetGraph extends DirectedGraph<PetrinetNode, PetrinetEdge<?, ?>> {
    Collection<Place> getPlaces();

    Collection<Transition> getTransitions();
}
