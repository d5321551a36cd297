package org.processmining.slpnnative.prom;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XTrace;
import org.processmining.slpnnative.CancelledException;
import org.processmining.slpnnative.EventLogBuilder;

/** Adds ProM's traces to a builder, on one thread. It leaves out the events that are classified as null. */
final class TraceReader {
    private static final int EVENTS_PER_POLL = 1 << 13;
    /** The lifecycle is looked up for a log's first events only, since that doubles their cost. */
    private static final int EVENTS_WITH_LIFECYCLE = 200;

    private final Function<XEvent, String> classify;
    private final BooleanSupplier isCancelled;

    TraceReader(Function<XEvent, String> classify, BooleanSupplier isCancelled) {
        this.classify = classify;
        this.isCancelled = isCancelled;
    }

    /** Throws if it is cancelled or interrupted. */
    void read(List<XTrace> traces, boolean isStartOfLog, EventLogBuilder builder) {
        read(traces, isStartOfLog ? EVENTS_WITH_LIFECYCLE : 0, builder);
    }

    void readWithAllLifecycles(List<XTrace> traces, EventLogBuilder builder) {
        read(traces, Long.MAX_VALUE, builder);
    }

    private void read(List<XTrace> traces, long withLifecycle, EventLogBuilder builder) {
        long lifecyclesLeft = withLifecycle;
        long sincePoll = EVENTS_PER_POLL;
        for (XTrace trace : traces) {
            if (sincePoll >= EVENTS_PER_POLL) {
                poll(isCancelled);
                sincePoll = 0;
            }
            if (lifecyclesLeft > 0) {
                addWithLifecycles(trace, builder);
                lifecyclesLeft -= trace.size();
            } else {
                add(trace, builder);
            }
            builder.endTrace();
            sincePoll += 1 + trace.size();
        }
    }

    static void poll(BooleanSupplier isCancelled) {
        if (Thread.currentThread().isInterrupted() || isCancelled.getAsBoolean()) {
            throw new CancelledException();
        }
    }

    private void add(XTrace trace, EventLogBuilder builder) {
        for (XEvent event : trace) {
            String activity = classify.apply(event);
            if (activity != null) {
                builder.addEvent(activity);
            }
        }
    }

    private void addWithLifecycles(XTrace trace, EventLogBuilder builder) {
        for (XEvent event : trace) {
            String activity = classify.apply(event);
            if (activity != null) {
                builder.addEvent(activity, Classifiers.lifecycleOf(event));
            }
        }
    }
}
