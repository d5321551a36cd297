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
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Slpn;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/**
 * Replaces {@code UnitEarthMoversStochasticConformancePlugin}. On a net with too many markings the
 * value is a lower bound within 1e-9 of the truth.
 */
public final class NativeUnitEarthMovers {
    private static final double ROUNDING = 1e-12;

    private interface Measure {
        double of(Net net, EventLog log, Options options);
    }

    private NativeUnitEarthMovers() {}

    private static double uemsc(Net net, EventLog log, Options options) {
        return DropIn.valueOf(Slpn.uemsc(net, log, options), Level.WARNING);
    }

    /** Returns the uEMSC of a log and a net, or NaN if cancelled. */
    public static double measureLogModel(
            XLog log, StochasticLabelledPetriNet net, uEMSCParameters parameters, ProMCanceller canceller) {
        return measure(
                variantsOf(log, parameters),
                NetConverter.withFixedWeights(net),
                () -> NetConverter.convert(net),
                canceller,
                NativeUnitEarthMovers::uemsc);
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
                canceller,
                NativeUnitEarthMovers::uemsc);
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
        double total = LogConverter.totalOf(language);
        boolean isWhole = total > 1 - ROUNDING;
        return measure(
                isCancelled -> LogConverter.convert(language, isCancelled),
                NetConverter.withFixedWeights(semantics),
                () -> NetConverter.convert(semantics),
                canceller,
                isWhole
                        ? NativeUnitEarthMovers::uemsc
                        : (net, log, options) -> withMissingMassCovered(total, Slpn.conformance(net, log, options)));
    }

    /** ProM takes a language as it is, where our logs are scaled up to 1. */
    private static double withMissingMassCovered(double total, ConformanceResult scaled) {
        DropIn.valueOf(scaled, Level.WARNING);
        return 1
                - scaled.getVariants().stream()
                        .mapToDouble(own -> Math.max(0, total * own.getLogProbability() - own.getNetProbability()))
                        .sum();
    }

    private static Function<BooleanSupplier, EventLog> variantsOf(XLog log, uEMSCParameters parameters) {
        return isCancelled -> LogConverter.convert(log, Classifiers.of(parameters.getClassifierA()), isCancelled);
    }

    /** Optimisers call again and again, and find the net in native memory if its weights are fixed. */
    private static double measure(
            Function<BooleanSupplier, EventLog> toLog,
            StochasticLabelledPetriNetSimpleWeights fixed,
            Supplier<Net> convert,
            ProMCanceller canceller,
            Measure measure) {
        return DropIn.answer(canceller, options -> {
            try (EventLog log = toLog.apply(canceller::isCancelled)) {
                NetCopy kept = fixed == null ? null : NetCopy.of(fixed);
                if (kept != null) {
                    return measure.of(kept.net(), log, options);
                }
                try (Net net = convert.get()) {
                    return measure.of(net, log, options);
                }
            }
        });
    }
}
