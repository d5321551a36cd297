package org.processmining.slpnnative.prom;

import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XLog;
import org.processmining.slpnnative.Automaton;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Specification;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;
import org.processmining.stochasticlabelledpetrinets.probability.FollowerSemantics;

/** Turns ProM's objects into those of {@link org.processmining.slpnnative.Slpn}. */
public final class ProMAdapters {
    private static final String TRACE_FOLLOWER =
            "org.processmining.stochasticlabelledpetrinets.probability.FollowerSemanticsTrace";

    private ProMAdapters() {}

    /**
     * Copies a net with fixed weights to native memory. Any other net is asked through its semantics. Labels that
     * ProM's exporter has escaped are mended.
     */
    public static Net toNet(StochasticLabelledPetriNet net) {
        return NetSource.of(net).open();
    }

    /** Like {@link #toNet(StochasticLabelledPetriNet)}. The semantics' current state is not kept. */
    public static Net toNet(StochasticLabelledPetriNetSemantics semantics) {
        return NetConverter.convert(semantics);
    }

    /** Reduces a log to its variants in one pass. */
    public static EventLog toLog(XLog log, XEventClassifier classifier) {
        return LogConverter.convert(log, Classifiers.of(classifier), () -> false);
    }

    /** Returns the traces that a follower accepts. Unlike in ProM, an accepting state may have successors. */
    public static <S> Specification toSpecification(FollowerSemantics<S> follower) {
        // ProM's follower of one trace fails when it is asked for a step past the end.
        boolean stopsOnceFinal = TRACE_FOLLOWER.equals(follower.getClass().getName());
        return Specification.of(new Automaton<S>() {
            @Override
            public S getInitialState() {
                return follower.getInitialState();
            }

            @Override
            public S step(S state, String activity) {
                return stopsOnceFinal && follower.isFinalState(state) ? null : follower.takeStep(state, activity);
            }

            @Override
            public boolean accepts(S state) {
                return follower.isFinalState(state);
            }
        });
    }
}
