package org.processmining.earthmoversstochasticconformancechecking.parameters;

import org.processmining.earthmoversstochasticconformancechecking.distancematrix.DistanceMatrix;

public interface EMSCParameters<A, B> {
    DistanceMatrix<A, B> getDistanceMatrix();

    boolean isComputeStochasticTraceAlignments();
}
