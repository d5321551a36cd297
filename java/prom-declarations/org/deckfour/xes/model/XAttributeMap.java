package org.deckfour.xes.model;

import java.util.Map;

public interface XAttributeMap extends Map<String, XAttribute> {}
