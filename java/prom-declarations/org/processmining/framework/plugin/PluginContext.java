package org.processmining.framework.plugin;

import org.processmining.framework.connections.ConnectionManager;
import org.processmining.framework.providedobjects.ProvidedObjectManager;

public interface PluginContext {
    ConnectionManager getConnectionManager();

    ProvidedObjectManager getProvidedObjectManager();

    Progress getProgress();

    ProMFuture<?> getFutureResult(int index);

    void log(String message);
}
