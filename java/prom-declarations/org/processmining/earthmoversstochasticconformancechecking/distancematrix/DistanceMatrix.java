package org.processmining.earthmoversstochasticconformancechecking.distancematrix;

public interface DistanceMatrix<A, B> {}
