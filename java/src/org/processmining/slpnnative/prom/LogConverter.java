package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.StochasticLanguage;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.StochasticTraceIterator;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.TotalOrder;
import org.processmining.slpnnative.CancelledException;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.EventLogBuilder;

/** Reduces ProM's logs to variants. On most real logs this pass costs more than the engine. */
final class LogConverter {
    private static final int EVENTS_PER_POLL = 1 << 13;
    private static final int EVENTS_WORTH_A_THREAD = 10_000;
    /** The lifecycle is looked up for a few events only, since that doubles their cost. */
    private static final int EVENTS_WITH_LIFECYCLE = 200;

    private static final int MOST_THREADS = 4;
    private static final int SAMPLES = 128;
    private static final int PROCESSORS = Runtime.getRuntime().availableProcessors();

    private LogConverter() {}

    /** Leaves out the events that are classified as null. Throws if it is cancelled or interrupted. */
    static EventLog convert(XLog log, Function<XEvent, String> classifier, BooleanSupplier isCancelled) {
        String lifecycle = System.getProperty("slpn.lifecycle");
        Function<XEvent, String> classify = lifecycle == null ? classifier : Classifiers.only(lifecycle, classifier);
        List<List<XTrace>> parts =
                Classifiers.twinOf(classify).isPresent() ? split(log) : Collections.singletonList(log);
        AtomicBoolean isOver = new AtomicBoolean();
        List<ForkJoinTask<EventLogBuilder>> others = new ArrayList<>();
        try {
            for (List<XTrace> traces : parts.subList(1, parts.size())) {
                Function<XEvent, String> twin = Classifiers.twinOf(classify).get();
                others.add(ForkJoinTask.adapt(() -> collect(traces, twin, isOver::get))
                        .fork());
            }
            EventLogBuilder all = collect(parts.get(0), classify, isCancelled);
            others.forEach(other -> all.addAll(other.join()));
            return all.build();
        } finally {
            // The caller may change the log as soon as this returns.
            isOver.set(true);
            others.forEach(ForkJoinTask::quietlyJoin);
        }
    }

    /** Parts with about as many events each. Only OpenXES's plain classes are known to be safe on several threads. */
    private static List<List<XTrace>> split(XLog log) {
        if (!isPlain(log, "XLogImpl")) {
            return Collections.singletonList(log);
        }
        int stride = 1 + log.size() / SAMPLES;
        // An estimate, in which the middle trace of each stride stands for all of it.
        long[] eventsBefore = new long[log.size() / stride + 1];
        for (int sample = 1; sample < eventsBefore.length; sample++) {
            XTrace trace = log.get(sample * stride - 1 - stride / 2);
            if (!isPlain(trace, "XTraceImpl") || !trace.isEmpty() && !isPlain(trace.get(0), "XEventImpl")) {
                return Collections.singletonList(log);
            }
            eventsBefore[sample] = eventsBefore[sample - 1] + (1L + trace.size()) * stride;
        }
        long events = eventsBefore[eventsBefore.length - 1];
        int asked = Integer.getInteger("slpn.threads", 0);
        int threads = Math.min(MOST_THREADS, asked > 0 ? asked : PROCESSORS);
        long count = Math.min(threads, events / EVENTS_WORTH_A_THREAD);
        List<List<XTrace>> parts = new ArrayList<>();
        int start = 0;
        for (int sample = 1; parts.size() + 1 < count && sample < eventsBefore.length; sample++) {
            if (eventsBefore[sample] >= events * (parts.size() + 1) / count) {
                parts.add(log.subList(start, sample * stride));
                start = sample * stride;
            }
        }
        parts.add(start == 0 ? log : log.subList(start, log.size()));
        return parts;
    }

    private static boolean isPlain(Object part, String name) {
        return part.getClass().getName().equals("org.deckfour.xes.model.impl." + name);
    }

    private static EventLogBuilder collect(
            List<XTrace> traces, Function<XEvent, String> classify, BooleanSupplier isCancelled) {
        EventLogBuilder builder = EventLog.builder();
        long sincePoll = EVENTS_PER_POLL;
        long events = 0;
        for (XTrace trace : traces) {
            if (sincePoll >= EVENTS_PER_POLL) {
                poll(isCancelled);
                sincePoll = 0;
            }
            if (events < EVENTS_WITH_LIFECYCLE) {
                addWithLifecycles(trace, classify, builder);
            } else {
                add(trace, classify, builder);
            }
            builder.endTrace();
            events += trace.size();
            sincePoll += 1 + trace.size();
        }
        return builder;
    }

    private static void add(XTrace trace, Function<XEvent, String> classify, EventLogBuilder builder) {
        for (XEvent event : trace) {
            String activity = classify.apply(event);
            if (activity != null) {
                builder.addEvent(activity);
            }
        }
    }

    private static void addWithLifecycles(XTrace trace, Function<XEvent, String> classify, EventLogBuilder builder) {
        for (XEvent event : trace) {
            String activity = classify.apply(event);
            if (activity != null) {
                builder.addEvent(activity, Classifiers.lifecycleOf(event));
            }
        }
    }

    static EventLog convert(StochasticLanguage<TotalOrder> language, BooleanSupplier isCancelled) {
        EventLogBuilder builder = EventLog.builder();
        for (StochasticTraceIterator<TotalOrder> traces = language.iterator(); traces.hasNext(); ) {
            poll(isCancelled);
            String[] trace = language.getActivityKey().toTraceString(traces.next());
            builder.addVariant(Arrays.asList(trace), traces.getProbability());
        }
        return builder.build();
    }

    private static void poll(BooleanSupplier isCancelled) {
        if (Thread.currentThread().isInterrupted() || isCancelled.getAsBoolean()) {
            throw new CancelledException();
        }
    }
}
