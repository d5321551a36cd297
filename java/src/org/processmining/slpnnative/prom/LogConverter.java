package org.processmining.slpnnative.prom;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.StochasticLanguage;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.StochasticTraceIterator;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.TotalOrder;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.EventLogBuilder;

/** Reduces ProM's logs to variants. On most real logs this pass costs more than the engine. */
final class LogConverter {
    private LogConverter() {}

    /** Leaves out the events that are classified as null. Throws if it is cancelled or interrupted. */
    static EventLog convert(XLog log, Function<XEvent, String> classifier, BooleanSupplier isCancelled) {
        return convert(log, classifier, false, isCancelled);
    }

    /** With cases, it keeps their ids and times. */
    static EventLog convert(
            XLog log, Function<XEvent, String> classifier, boolean withCases, BooleanSupplier isCancelled) {
        String lifecycle = System.getProperty("slpn.lifecycle");
        Function<XEvent, String> classify = lifecycle == null ? classifier : Classifiers.only(lifecycle, classifier);
        EventLogBuilder builder = EventLog.builder().keepClassifier();
        int threads = !withCases && Classifiers.twinOf(classify).isPresent() ? LogParts.threadsFor(log) : 1;
        if (threads == 1) {
            new TraceReader(classify, withCases, isCancelled).read(log, true, builder);
        } else {
            new LogParts(log).read(classify, isCancelled, threads, builder);
        }
        return builder.build();
    }

    /** By the events' names. An analysis may add their lifecycles to those, or keep only the complete ones. */
    static EventLog convertForAnyNet(XLog log, boolean withCases, BooleanSupplier isCancelled) {
        Function<XEvent, String> byName = Classifiers.ofKeys(Classifiers.NAME);
        if (System.getProperty("slpn.lifecycle") != null || !Classifiers.hasSeveralStages(log)) {
            return convert(log, byName, withCases, isCancelled);
        }
        EventLogBuilder builder = EventLog.builder();
        new TraceReader(byName, withCases, isCancelled).readWithAllLifecycles(log, builder);
        return builder.build();
    }

    static double totalOf(StochasticLanguage<TotalOrder> language) {
        double total = 0;
        for (StochasticTraceIterator<TotalOrder> traces = language.iterator(); traces.hasNext(); ) {
            traces.next();
            total += traces.getProbability();
        }
        return total;
    }

    static EventLog convert(StochasticLanguage<TotalOrder> language, BooleanSupplier isCancelled) {
        EventLogBuilder builder = EventLog.builder();
        for (StochasticTraceIterator<TotalOrder> traces = language.iterator(); traces.hasNext(); ) {
            TraceReader.poll(isCancelled);
            String[] trace = language.getActivityKey().toTraceString(traces.next());
            builder.addVariant(Arrays.asList(trace), traces.getProbability());
        }
        return builder.build();
    }
}
