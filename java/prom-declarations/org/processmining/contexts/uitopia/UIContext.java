package org.processmining.contexts.uitopia;

import org.processmining.contexts.uitopia.hub.ProMResourceManager;

public abstract class UIContext {
    private UIContext() {}

    public native ProMResourceManager getResourceManager();
}
