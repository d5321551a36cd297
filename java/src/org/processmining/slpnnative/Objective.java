package org.processmining.slpnnative;

/** What fitted weights are chosen for. */
public enum Objective {
    /** The highest uEMSC. It may give up rare variants, which then get almost no probability. */
    UEMSC,
    /** The highest likelihood of the variants that fit, which is the lowest entropic relevance. */
    LIKELIHOOD
}
