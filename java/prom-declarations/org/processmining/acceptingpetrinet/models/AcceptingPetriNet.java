package org.processmining.acceptingpetrinet.models;

import java.util.Set;
import org.processmining.models.graphbased.directed.petrinet.Petrinet;
import org.processmining.models.semantics.petrinet.Marking;

public interface AcceptingPetriNet {
    Petrinet getNet();

    Marking getInitialMarking();

    Set<Marking> getFinalMarkings();
}
