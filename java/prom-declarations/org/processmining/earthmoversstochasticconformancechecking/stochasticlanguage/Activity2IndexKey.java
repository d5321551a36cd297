package org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage;

public class Activity2IndexKey {
    public native String[] toTraceString(int[] trace);
}
