package org.processmining.slpnnative.prom;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.StochasticLanguage;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.StochasticTraceIterator;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.TotalOrder;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.EventLogBuilder;

/** Reduces ProM's logs to variants. On most real logs this pass costs more than the engine. */
final class LogConverter {
    private static final int EVENTS_PER_POLL = 1 << 13;

    private LogConverter() {}

    /** Returns nothing if it is cancelled or interrupted. */
    static Optional<EventLog> convert(XLog log, Function<XEvent, String> classify, BooleanSupplier isCancelled) {
        EventLogBuilder builder = EventLog.builder();
        long sincePoll = EVENTS_PER_POLL;
        for (XTrace trace : log) {
            if (sincePoll >= EVENTS_PER_POLL) {
                if (Thread.currentThread().isInterrupted() || isCancelled.getAsBoolean()) {
                    return Optional.empty();
                }
                sincePoll = 0;
            }
            sincePoll += 1 + add(trace, classify, builder);
        }
        return Optional.of(builder.build());
    }

    private static int add(XTrace trace, Function<XEvent, String> classify, EventLogBuilder builder) {
        for (XEvent event : trace) {
            builder.addEvent(classify.apply(event));
        }
        builder.endTrace();
        return trace.size();
    }

    static EventLog convert(StochasticLanguage<TotalOrder> language) {
        EventLogBuilder builder = EventLog.builder();
        for (StochasticTraceIterator<TotalOrder> traces = language.iterator(); traces.hasNext(); ) {
            String[] trace = language.getActivityKey().toTraceString(traces.next());
            builder.addVariant(Arrays.asList(trace), traces.getProbability());
        }
        return builder.build();
    }
}
