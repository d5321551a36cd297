package org.deckfour.xes.model;

public interface XAttribute {}
