package org.processmining.contexts.uitopia.hub;

import org.processmining.contexts.uitopia.model.ProMResource;

public abstract class ProMResourceManager {
    private ProMResourceManager() {}

    public native ProMResource<?> getResourceForInstance(Object instance);
}
