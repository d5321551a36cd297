package org.deckfour.xes.model;

import java.util.List;

public interface XTrace extends XElement, List<XEvent> {}
