package org.deckfour.xes.model;

public interface XEvent extends XAttributable {}
