package org.processmining.slpnnative.prom;

import java.util.Collections;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Level;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XLog;
import org.processmining.earthmoversstochasticconformancechecking.distancematrix.DistanceMatrixNormalisedLevenshtein;
import org.processmining.earthmoversstochasticconformancechecking.parameters.EMSCParameters;
import org.processmining.earthmoversstochasticconformancechecking.parameters.EMSCParametersLogLog;
import org.processmining.earthmoversstochasticconformancechecking.parameters.EMSCParametersLogModel;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.TotalOrder;
import org.processmining.framework.plugin.ProMCanceller;
import org.processmining.models.graphbased.directed.petrinet.StochasticNet;
import org.processmining.models.semantics.petrinet.Marking;
import org.processmining.slpnnative.CancelledException;
import org.processmining.slpnnative.EmscOptions;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Slpn;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/**
 * Replaces the static methods of ProM's {@code EarthMoversStochasticConformancePlugin}. Each returns null if it is
 * cancelled, and throws an {@link IllegalArgumentException} for a distance other than ProM's normalised Levenshtein.
 *
 * <p>A net's language is never cut short, so the parameters' termination strategy and its threads play no part.
 */
public final class NativeEarthMovers {
    private NativeEarthMovers() {}

    /** Returns the exact conformance of two logs, each under its own classifier. */
    public static Result measureLogLog(XLog logA, XLog logB, EMSCParametersLogLog parameters, ProMCanceller canceller)
            throws InterruptedException {
        EmscOptions asked = optionsOf(parameters);
        return measure(canceller, options -> {
            try (EventLog first = variants(logA, parameters.getClassifierA(), canceller);
                    EventLog second = variants(logB, parameters.getClassifierB(), canceller)) {
                return Slpn.emsc(first, second, asked, options);
            }
        });
    }

    /** Returns the conformance of a log to a net, within an interval of 0.005. */
    public static Result measureLogModel(
            XLog log, StochasticLabelledPetriNet net, EMSCParametersLogModel parameters, ProMCanceller canceller)
            throws InterruptedException {
        return measure(log, () -> NetConverter.convert(net), parameters, canceller);
    }

    /** The same for a net with this initial marking. As in ProM, its priorities and delays do not count. */
    public static Result measureLogModel(
            XLog log, StochasticNet net, Marking initial, EMSCParametersLogModel parameters, ProMCanceller canceller)
            throws InterruptedException {
        return measure(
                log,
                () -> GraphConverter.sourceOf(net, initial)
                        .ignoring(NetSource.Feature.PRIORITIES)
                        .open(),
                parameters,
                canceller);
    }

    private static Result measure(
            XLog log, Supplier<Net> convert, EMSCParametersLogModel parameters, ProMCanceller canceller)
            throws InterruptedException {
        EmscOptions asked = optionsOf(parameters);
        return measure(canceller, options -> {
            try (EventLog variants = variants(log, parameters.getClassifierA(), canceller);
                    Net net = convert.get()) {
                return Slpn.emsc(net, variants, asked, options);
            }
        });
    }

    private static Result measure(ProMCanceller canceller, Function<Options, EmscResult> analysis)
            throws InterruptedException {
        try {
            EmscResult found = analysis.apply(DropIn.options(canceller));
            DropIn.log(found.getWarnings(), Level.WARNING);
            if (found.getLower() < found.getUpper()) {
                DropIn.log(Collections.singletonList("the value is not exact. " + found), Level.INFO);
            }
            return new Result(found);
        } catch (CancelledException e) {
            if (Thread.interrupted()) {
                throw (InterruptedException) new InterruptedException().initCause(e);
            }
            return null;
        }
    }

    private static EventLog variants(XLog log, XEventClassifier classifier, ProMCanceller canceller) {
        return LogConverter.convert(log, Classifiers.of(classifier), canceller::isCancelled);
    }

    private static EmscOptions optionsOf(EMSCParameters<TotalOrder, TotalOrder> parameters) {
        // A subclass may measure in another way.
        Class<?> distance = Objects.requireNonNull(parameters.getDistanceMatrix(), "the distance")
                .getClass();
        if (distance != DistanceMatrixNormalisedLevenshtein.class) {
            throw new IllegalArgumentException("the distance is " + distance.getName()
                    + ", but only ProM's DistanceMatrixNormalisedLevenshtein is computed natively");
        }
        return parameters.isComputeStochasticTraceAlignments()
                ? EmscOptions.defaults()
                : EmscOptions.defaults().withMoves(0);
    }

    /** What takes the place of ProM's stochastic trace alignments. */
    public static final class Result {
        private final EmscResult details;

        private Result(EmscResult details) {
            this.details = details;
        }

        /** Returns EMSC: the exact value, the lower bound, or the middle of a confidence interval. */
        public double getSimilarity() {
            return details.getValue();
        }

        /** Returns the interval and the costliest moves. The first side is log A, or the net. */
        public EmscResult getDetails() {
            return details;
        }

        @Override
        public String toString() {
            return details.toString();
        }
    }
}
