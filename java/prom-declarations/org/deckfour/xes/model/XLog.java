package org.deckfour.xes.model;

import java.util.List;
import java.util.Set;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.extension.XExtension;

public interface XLog extends XAttributable, List<XTrace> {
    Set<XExtension> getExtensions();

    List<XEventClassifier> getClassifiers();

    List<XAttribute> getGlobalTraceAttributes();

    List<XAttribute> getGlobalEventAttributes();
}
