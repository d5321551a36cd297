package org.processmining.framework.plugin;

import org.processmining.framework.connections.ConnectionManager;
import org.processmining.framework.providedobjects.ProvidedObjectManager;
import org.processmining.framework.util.Pair;

public interface PluginContext {
    ConnectionManager getConnectionManager();

    ProvidedObjectManager getProvidedObjectManager();

    Pair<PluginDescriptor, Integer> getPluginDescriptor();

    Progress getProgress();

    ProMFuture<?> getFutureResult(int index);

    void log(String message);
}
