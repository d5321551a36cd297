package org.processmining.slpnnative.prom;

import java.util.function.Function;
import java.util.function.UnaryOperator;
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

/**
 * Replaces {@code UnitEarthMoversStochasticConformancePlugin}. On a net with too many markings the
 * value is a lower bound within 1e-9 of the truth.
 */
public final class NativeUnitEarthMovers {
    private NativeUnitEarthMovers() {}

    /** Returns the uEMSC of a log and a net, or NaN if cancelled. */
    public static double measureLogModel(
            XLog log, StochasticLabelledPetriNet net, uEMSCParameters parameters, ProMCanceller canceller) {
        return measure(log, parameters, relabel -> NetConverter.convert(net, relabel), canceller);
    }

    /** Returns the uEMSC of a log and a semantics, whose weights may depend on the marking, or NaN if cancelled. */
    public static double measureLogModel(
            XLog log,
            StochasticLabelledPetriNetSemantics semantics,
            uEMSCParameters parameters,
            ProMCanceller canceller) {
        return measure(log, parameters, relabel -> NetConverter.convert(semantics, relabel), canceller);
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
        return measureAndClose(
                LogConverter.convert(language), relabel -> NetConverter.convert(semantics, relabel), canceller);
    }

    private static double measure(
            XLog log, uEMSCParameters parameters, Function<UnaryOperator<String>, Net> toNet, ProMCanceller canceller) {
        return LogConverter.convert(log, Classifiers.of(parameters.getClassifierA()), canceller::isCancelled)
                .map(variants -> measureAndClose(variants, toNet, canceller))
                .orElse(Double.NaN);
    }

    private static double measureAndClose(
            EventLog variants, Function<UnaryOperator<String>, Net> toNet, ProMCanceller canceller) {
        try (EventLog log = variants;
                Net net = toNet.apply(EscapedLabels.matching(log.getActivities()))) {
            return DropIn.answer(canceller, options -> DropIn.valueOf(Slpn.uemsc(net, log, options), Level.WARNING));
        }
    }
}
