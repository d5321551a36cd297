package org.deckfour.xes.classification;

import org.deckfour.xes.model.XEvent;

public interface XEventClassifier {
    String name();

    String getClassIdentity(XEvent event);

    String[] getDefiningAttributeKeys();
}
