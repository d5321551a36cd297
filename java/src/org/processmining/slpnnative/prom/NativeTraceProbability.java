package org.processmining.slpnnative.prom;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.Level;
import org.processmining.framework.plugin.ProMCanceller;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Slpn;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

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
        return probability(
                NetConverter.withFixedWeights(semantics),
                () -> NetConverter.convert(semantics),
                Arrays.asList(trace),
                canceller);
    }

    /** Returns the probability of a trace in a net, or NaN if cancelled. */
    public static double getTraceProbability(StochasticLabelledPetriNet net, String[] trace, ProMCanceller canceller) {
        return probability(
                NetConverter.withFixedWeights(net), () -> NetConverter.convert(net), Arrays.asList(trace), canceller);
    }

    /** A loop over traces finds the net in native memory, if its weights are fixed. */
    private static double probability(
            StochasticLabelledPetriNetSimpleWeights fixed,
            Supplier<Net> convert,
            List<String> trace,
            ProMCanceller canceller) {
        NetCopy kept = fixed == null || DropIn.wantsEveryWarning() ? null : NetCopy.of(fixed);
        return DropIn.answer(canceller, options -> {
            if (kept != null) {
                return DropIn.valueOf(kept.traces().probability(trace, options), Level.FINE);
            }
            try (Net net = convert.get()) {
                return DropIn.valueOf(Slpn.traceProbability(net, trace, options), Level.FINE);
            }
        });
    }
}
