package org.deckfour.xes.model;

public interface XElement extends XAttributable {
    Object clone();
}
