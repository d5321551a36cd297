package org.processmining.models.graphbased.directed.petrinet;

public abstract class PetrinetNode {
    public native String getLabel();
}
