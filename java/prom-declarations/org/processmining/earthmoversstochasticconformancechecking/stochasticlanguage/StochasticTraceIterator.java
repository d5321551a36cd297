package org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage;

import java.util.Iterator;

public interface StochasticTraceIterator<O> extends Iterator<int[]> {
    int getTraceIndex();

    double getProbability();
}
