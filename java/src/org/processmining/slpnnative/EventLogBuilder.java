package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Collects traces for an {@link EventLog}, either all with counts or all with probabilities.
 * It keeps only the variants, and allocates nothing for an event or a trace that it has seen before.
 */
public final class EventLogBuilder {
    private final Map<String, Integer> activityIds = new HashMap<>();
    private final List<String> activities = new ArrayList<>();
    private final Map<Trace, Trace> known = new LinkedHashMap<>();
    private final Trace current = new Trace(new int[64], 0, 0);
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
            finishTrace().probability += probability;
        }
        return this;
    }

    /** Appends an event to the trace that {@link #endTrace} will add. */
    public EventLogBuilder addEvent(String activity) {
        Integer id = activityIds.get(activity);
        if (id == null) {
            id = activities.size();
            activities.add(Objects.requireNonNull(activity, "activity"));
            activityIds.put(activity, id);
        }
        current.append(id);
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
        List<int[]> traces = new ArrayList<>(known.size());
        long[] amounts = new long[known.size()];
        for (Trace variant : known.keySet()) {
            amounts[traces.size()] = hasCounts ? variant.count : Double.doubleToRawLongBits(variant.probability);
            traces.add(variant.events);
        }
        VariantTable table = new VariantTable(new ArrayList<>(activities), traces, hasCounts, amounts);
        Call call = new Call("build-log");
        table.writeTo(call.request());
        return new EventLog(call.send(), table);
    }

    private void addWhole(Iterable<String> trace) {
        requireNoOpenTrace();
        List<String> checked = new ArrayList<>();
        trace.forEach(activity -> checked.add(Objects.requireNonNull(activity, "activity")));
        checked.forEach(this::addEvent);
    }

    private void addCount(long count) {
        hasCounts = true;
        Trace variant = finishTrace();
        variant.count = Math.addExact(variant.count, count);
    }

    private void requireNoOpenTrace() {
        if (current.length > 0) {
            throw new IllegalStateException("events were added, but endTrace was not called");
        }
    }

    private Trace finishTrace() {
        Trace variant = known.get(current);
        if (variant == null) {
            variant = new Trace(Arrays.copyOf(current.events, current.length), current.length, current.hash);
            known.put(variant, variant);
        }
        current.length = 0;
        current.hash = 0;
        return variant;
    }

    /** Activity ids, with a hash that is kept up as they are appended. */
    private static final class Trace {
        private int[] events;
        private int length;
        private int hash;
        private long count;
        private double probability;

        Trace(int[] events, int length, int hash) {
            this.events = events;
            this.length = length;
            this.hash = hash;
        }

        void append(int activity) {
            if (length == events.length) {
                events = Arrays.copyOf(events, 2 * length);
            }
            events[length++] = activity;
            hash = (hash + activity + 1) * 0x9E3779B1;
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public boolean equals(Object other) {
            if (!(other instanceof Trace) || ((Trace) other).length != length) {
                return false;
            }
            int[] others = ((Trace) other).events;
            int differences = 0;
            for (int event = 0; event < length; event++) {
                differences |= events[event] ^ others[event];
            }
            return differences == 0;
        }
    }
}
