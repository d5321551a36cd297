package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/**
 * Collects traces for an {@link EventLog}, either all with counts or all with probabilities.
 * It keeps only the variants, so a trace that it has seen before takes no more memory.
 */
public final class EventLogBuilder {
    private final ActivityIds activities = new ActivityIds();
    private final DistinctTraces variants = new DistinctTraces();
    /** By activity id. */
    private final BitSet started = new BitSet();

    private final BitSet completed = new BitSet();
    private boolean hasCounts;
    private boolean hasProbabilities;

    EventLogBuilder() {}

    /** Adds a trace once. */
    public EventLogBuilder addTrace(String... trace) {
        return addTrace(Arrays.asList(trace), 1);
    }

    /** Adds a trace a number of times. */
    public EventLogBuilder addTrace(Iterable<String> trace, long count) {
        if (Arguments.notNegative(count, "count") > 0) {
            addWhole(trace);
            addCount(count);
        }
        return this;
    }

    /** Adds probability to a trace. The probabilities may add up to less than 1. */
    public EventLogBuilder addVariant(Iterable<String> trace, double probability) {
        if (probability < 0) {
            throw new InvalidInputException("a trace has probability " + probability + ", outside 0 to 1");
        }
        if (probability != 0) {
            addWhole(trace);
            hasProbabilities = true;
            variants.endWithProbability(probability);
        }
        return this;
    }

    /** Appends an event to the trace that {@link #endTrace} will add. */
    public EventLogBuilder addEvent(String activity) {
        variants.append(activities.of(Objects.requireNonNull(activity, "activity")));
        return this;
    }

    /** Appends an event with its lifecycle, so that the measures can warn if starts double the activities. */
    public EventLogBuilder addEvent(String activity, String lifecycle) {
        int id = activities.of(Objects.requireNonNull(activity, "activity"));
        if ("start".equalsIgnoreCase(lifecycle)) {
            started.set(id);
        } else if ("complete".equalsIgnoreCase(lifecycle)) {
            completed.set(id);
        }
        variants.append(id);
        return this;
    }

    /** Adds all that another builder has, as if it had been added here. */
    public EventLogBuilder addAll(EventLogBuilder other) {
        requireNoOpenTrace();
        other.requireNoOpenTrace();
        int[] ids = other.activities.names().stream().mapToInt(activities::of).toArray();
        variants.addAll(other.variants, ids);
        other.started.stream().forEach(id -> started.set(ids[id]));
        other.completed.stream().forEach(id -> completed.set(ids[id]));
        hasCounts |= other.hasCounts;
        hasProbabilities |= other.hasProbabilities;
        return this;
    }

    /** Adds the events since the last trace as one trace, which may be empty. */
    public EventLogBuilder endTrace() {
        addCount(1);
        return this;
    }

    /** Returns the log, or throws an {@link InvalidInputException} if there are no traces. */
    public EventLog build() {
        requireNoOpenTrace();
        if (hasCounts && hasProbabilities) {
            throw new IllegalStateException("a log takes counts or probabilities, not both");
        }
        int[] doubled = started.stream().filter(completed::get).toArray();
        Wire.LogData data = variants.toData(new ArrayList<>(activities.names()), hasCounts, doubled);
        return EventLog.build(data);
    }

    private void addWhole(Iterable<String> trace) {
        requireNoOpenTrace();
        // A null must be refused before any event is added, or it would leave a trace open.
        List<String> checked = new ArrayList<>();
        trace.forEach(activity -> checked.add(Objects.requireNonNull(activity, "activity")));
        checked.forEach(this::addEvent);
    }

    private void addCount(long count) {
        hasCounts = true;
        variants.endWithCount(count);
    }

    private void requireNoOpenTrace() {
        if (variants.hasOpenTrace()) {
            throw new IllegalStateException("events were added, but endTrace was not called");
        }
    }
}
