package org.processmining.earthmoversstochasticconformancechecking.parameters;

import org.deckfour.xes.classification.XEventClassifier;

public interface uEMSCParameters {
    boolean isDebug();

    XEventClassifier getClassifierA();
}
