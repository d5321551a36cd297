package org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage;

public interface StochasticLanguage<A> {
    StochasticTraceIterator<A> iterator();

    Activity2IndexKey getActivityKey();
}
