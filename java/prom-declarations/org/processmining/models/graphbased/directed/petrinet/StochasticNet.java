package org.processmining.models.graphbased.directed.petrinet;

public interface StochasticNet extends Petrinet {
    ExecutionPolicy getExecutionPolicy();

    TimeUnit getTimeUnit();

    enum TimeUnit {
        UNSPECIFIED
    }

    enum ExecutionPolicy {
        GLOBAL_PRESELECTION
    }

    enum DistributionType {
        IMMEDIATE,
        UNDEFINED
    }
}
