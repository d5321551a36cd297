package org.processmining.framework.providedobjects;

public class ProvidedObjectDeletedException extends Exception {
    private static final long serialVersionUID = 1L;
}
