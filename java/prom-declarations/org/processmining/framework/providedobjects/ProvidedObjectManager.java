package org.processmining.framework.providedobjects;

import java.util.List;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.events.ProvidedObjectLifeCycleListener;

public interface ProvidedObjectManager {
    ProvidedObjectLifeCycleListener.ListenerList getProvidedObjectLifeCylceListeners();

    <T> ProvidedObjectID createProvidedObject(String label, T object, Class<? super T> type, PluginContext context);

    List<ProvidedObjectID> getProvidedObjects();

    Object getProvidedObjectObject(ProvidedObjectID id, boolean waits) throws ProvidedObjectDeletedException;

    String getProvidedObjectLabel(ProvidedObjectID id) throws ProvidedObjectDeletedException;
}
