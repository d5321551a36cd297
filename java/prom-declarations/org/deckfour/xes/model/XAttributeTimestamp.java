package org.deckfour.xes.model;

public interface XAttributeTimestamp extends XAttribute {
    long getValueMillis();
}
