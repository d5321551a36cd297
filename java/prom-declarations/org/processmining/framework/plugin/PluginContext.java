package org.processmining.framework.plugin;

public interface PluginContext {
    Progress getProgress();

    ProMFuture<?> getFutureResult(int index);

    void log(String message);
}
