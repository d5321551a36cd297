package org.processmining.framework.util;

public abstract class Pair<F, S> {
    private Pair() {}

    public native F getFirst();
}
