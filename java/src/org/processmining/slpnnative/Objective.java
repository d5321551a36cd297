package org.processmining.slpnnative;

/** What fitted weights are chosen for. Use {@link #ALIGNED} for a net that will be asked questions. */
public enum Objective {
    /**
     * The highest uEMSC, for a net that is judged by that measure. It gives up most of the process for a few short
     * variants, so other answers from such a net are false.
     */
    UEMSC,
    /**
     * The highest likelihood of the variants that fit, which is the lowest entropic relevance. It ignores the
     * others.
     */
    LIKELIHOOD,
    /** The highest likelihood of each case's nearest trace in the net. It uses every case. */
    ALIGNED,
    /** The highest earth movers' conformance, for a net that is judged by that measure. It favours a median trace. */
    EMSC
}
