package org.deckfour.xes.model;

public interface XAttributable {
    XAttributeMap getAttributes();
}
