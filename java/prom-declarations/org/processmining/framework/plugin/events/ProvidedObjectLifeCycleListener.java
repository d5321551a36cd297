package org.processmining.framework.plugin.events;

import java.util.EventListener;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.providedobjects.ProvidedObjectID;

public interface ProvidedObjectLifeCycleListener extends EventListener {
    void providedObjectCreated(ProvidedObjectID id, PluginContext context);

    void providedObjectFutureReady(ProvidedObjectID id);

    void providedObjectNameChanged(ProvidedObjectID id);

    void providedObjectObjectChanged(ProvidedObjectID id);

    void providedObjectDeleted(ProvidedObjectID id);

    class ListenerList extends ProMEventListenerList<ProvidedObjectLifeCycleListener> {}
}
