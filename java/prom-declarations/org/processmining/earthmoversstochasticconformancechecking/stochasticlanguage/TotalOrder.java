package org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage;

public interface TotalOrder {}
