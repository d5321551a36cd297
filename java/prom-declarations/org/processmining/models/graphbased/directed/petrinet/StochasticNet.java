package org.processmining.models.graphbased.directed.petrinet;

public interface StochasticNet extends Petrinet {
    ExecutionPolicy getExecutionPolicy();

    enum ExecutionPolicy {
        GLOBAL_PRESELECTION
    }

    enum DistributionType {
        IMMEDIATE,
        UNDEFINED
    }
}
