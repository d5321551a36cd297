package org.processmining.framework.providedobjects;

public interface ProvidedObjectID {}
