package org.processmining.slpnnative.prom;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Level;
import org.deckfour.xes.model.XLog;
import org.processmining.earthmoversstochasticconformancechecking.parameters.uEMSCParameters;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.StochasticLanguage;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.TotalOrder;
import org.processmining.framework.plugin.ProMCanceller;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Slpn;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/**
 * Replaces {@code UnitEarthMoversStochasticConformancePlugin}. On a net with too many markings the
 * value is a lower bound within 1e-9 of the truth.
 */
public final class NativeUnitEarthMovers {
    private NativeUnitEarthMovers() {}

    /** Returns the uEMSC of a log and a net, or NaN if cancelled. */
    public static double measureLogModel(
            XLog log, StochasticLabelledPetriNet net, uEMSCParameters parameters, ProMCanceller canceller) {
        return measure(
                variantsOf(log, parameters),
                NetConverter.withFixedWeights(net),
                () -> NetConverter.convert(net),
                canceller);
    }

    /** Returns the uEMSC of a log and a semantics, whose weights may depend on the marking, or NaN if cancelled. */
    public static double measureLogModel(
            XLog log,
            StochasticLabelledPetriNetSemantics semantics,
            uEMSCParameters parameters,
            ProMCanceller canceller) {
        return measure(
                variantsOf(log, parameters),
                NetConverter.withFixedWeights(semantics),
                () -> NetConverter.convert(semantics),
                canceller);
    }

    /**
     * Returns the uEMSC of a language and a semantics, or NaN if cancelled. Whatever {@code debug} is,
     * nothing is printed.
     */
    public static double measureLogModel(
            StochasticLanguage<TotalOrder> language,
            StochasticLabelledPetriNetSemantics semantics,
            boolean debug,
            ProMCanceller canceller) {
        return measure(
                isCancelled -> LogConverter.convert(language, isCancelled),
                NetConverter.withFixedWeights(semantics),
                () -> NetConverter.convert(semantics),
                canceller);
    }

    private static Function<BooleanSupplier, EventLog> variantsOf(XLog log, uEMSCParameters parameters) {
        return isCancelled -> LogConverter.convert(log, Classifiers.of(parameters.getClassifierA()), isCancelled);
    }

    /** Optimisers call again and again, and find the net in native memory if its weights are fixed. */
    private static double measure(
            Function<BooleanSupplier, EventLog> toLog,
            StochasticLabelledPetriNetSimpleWeights fixed,
            Supplier<Net> convert,
            ProMCanceller canceller) {
        return DropIn.answer(canceller, options -> {
            try (EventLog log = toLog.apply(canceller::isCancelled)) {
                NetCopy kept = fixed == null ? null : NetCopy.of(fixed);
                if (kept != null) {
                    return DropIn.valueOf(Slpn.uemsc(kept.net(), log, options), Level.WARNING);
                }
                try (Net net = convert.get()) {
                    return DropIn.valueOf(Slpn.uemsc(net, log, options), Level.WARNING);
                }
            }
        });
    }
}
