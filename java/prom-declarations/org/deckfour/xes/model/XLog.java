package org.deckfour.xes.model;

import java.util.List;
import org.deckfour.xes.classification.XEventClassifier;

public interface XLog extends List<XTrace> {
    List<XEventClassifier> getClassifiers();
}
