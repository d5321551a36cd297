package org.processmining.framework.plugin;

public interface ProMCanceller {
    boolean isCancelled();
}
