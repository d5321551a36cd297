package org.processmining.models.graphbased.directed.petrinet.elements;

import org.processmining.models.graphbased.directed.petrinet.StochasticNet;

public abstract class TimedTransition extends Transition {
    public native double getWeight();

    public native int getPriority();

    public native double[] getDistributionParameters();

    public native StochasticNet.DistributionType getDistributionType();
}
