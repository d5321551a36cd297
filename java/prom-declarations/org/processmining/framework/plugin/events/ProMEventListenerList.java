package org.processmining.framework.plugin.events;

import java.util.EventListener;

public class ProMEventListenerList<T extends EventListener> {
    public native void add(T listener);
}
