package org.processmining.contexts.uitopia.model;

public abstract class ProMResource<I> {
    private ProMResource() {}

    public native void setFavorite(boolean isFavourite);
}
