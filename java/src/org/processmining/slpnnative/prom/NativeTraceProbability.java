package org.processmining.slpnnative.prom;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.logging.Level;
import org.processmining.framework.plugin.ProMCanceller;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Slpn;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;

/**
 * Replaces {@code StochasticLabelledPetriNetTraceProbability}. For many traces, {@link Slpn#conformance}
 * is far faster, because it shares their work.
 */
public final class NativeTraceProbability {
    private NativeTraceProbability() {}

    /**
     * Returns the probability of a trace under a semantics, whose weights may depend on the marking, or
     * NaN if cancelled.
     */
    public static double getTraceProbability(
            StochasticLabelledPetriNetSemantics semantics, String[] trace, ProMCanceller canceller) {
        return probability(relabel -> NetConverter.convert(semantics, relabel), Arrays.asList(trace), canceller);
    }

    /** Returns the probability of a trace in a net, or NaN if cancelled. */
    public static double getTraceProbability(StochasticLabelledPetriNet net, String[] trace, ProMCanceller canceller) {
        return probability(relabel -> NetConverter.convert(net, relabel), Arrays.asList(trace), canceller);
    }

    private static double probability(
            Function<UnaryOperator<String>, Net> toNet, List<String> trace, ProMCanceller canceller) {
        try (Net net = toNet.apply(EscapedLabels.matching(trace))) {
            return DropIn.answer(
                    canceller, options -> DropIn.valueOf(Slpn.traceProbability(net, trace, options), Level.FINE));
        }
    }
}
