package org.processmining.slpnnative.prom;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.deckfour.xes.model.XAttribute;
import org.deckfour.xes.model.XAttributeTimestamp;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;
import org.processmining.slpnnative.CancelledException;
import org.processmining.slpnnative.EventLogBuilder;

/** Adds ProM's traces to a builder, on one thread. It leaves out the events that are classified as null. */
final class TraceReader {
    private static final int EVENTS_PER_POLL = 1 << 13;
    /** The lifecycle is looked up for a log's first events only, since that doubles their cost. */
    private static final int EVENTS_WITH_LIFECYCLE = 200;

    private static final String TIME = "time:timestamp";

    private final Function<XEvent, String> classify;
    private final boolean keepsCases;
    private final BooleanSupplier isCancelled;

    TraceReader(Function<XEvent, String> classify, boolean keepsCases, BooleanSupplier isCancelled) {
        this.keepsCases = keepsCases;
        this.classify = classify;
        this.isCancelled = isCancelled;
    }

    static boolean hasTimes(XLog log) {
        return log.stream().anyMatch(trace -> trace.stream().anyMatch(event -> timeOf(event) != null));
    }

    private static Instant timeOf(XEvent event) {
        XAttribute time = event.getAttributes().get(TIME);
        return time instanceof XAttributeTimestamp
                ? Instant.ofEpochMilli(((XAttributeTimestamp) time).getValueMillis())
                : null;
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
            if (lifecyclesLeft > 0 || keepsCases) {
                addInDetail(trace, lifecyclesLeft > 0, builder);
                lifecyclesLeft -= trace.size();
            } else {
                add(trace, builder);
            }
            if (keepsCases) {
                builder.endCase(Objects.toString(trace.getAttributes().get(Classifiers.NAME), ""));
            } else {
                builder.endTrace();
            }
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

    private void addInDetail(XTrace trace, boolean withLifecycles, EventLogBuilder builder) {
        for (XEvent event : trace) {
            String activity = classify.apply(event);
            if (activity != null) {
                builder.addEvent(activity, withLifecycles ? Classifiers.lifecycleOf(event) : null);
                Instant time = keepsCases ? timeOf(event) : null;
                if (time != null) {
                    builder.at(time);
                }
            }
        }
    }
}
