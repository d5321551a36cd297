package org.processmining.framework.plugin;

import java.util.concurrent.Future;

public abstract class ProMFuture<T> implements Future<T> {
    private ProMFuture() {}

    @Override
    public native boolean cancel(boolean interrupt);
}
