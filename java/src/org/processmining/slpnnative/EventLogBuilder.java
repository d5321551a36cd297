package org.processmining.slpnnative;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Collects traces for an {@link EventLog}, either all with counts or all with probabilities.
 * It keeps only the variants, so a trace that it has seen before takes no more memory.
 */
public final class EventLogBuilder {
    /** An activity stands for itself here, and with a lifecycle it has a key of {@link #staged}. */
    private final ActivityIds classes = new ActivityIds();
    /** Those keys, by activity and lifecycle. */
    private final Map<String, Map<String, String>> staged = new HashMap<>();

    private final DistinctTraces variants = new DistinctTraces();
    /** If the classifier is kept, the activities that were seen with complete events and with others. */
    private final BitSet completed = new BitSet();

    private final BitSet uncompleted = new BitSet();
    private final CaseList cases = new CaseList();

    private boolean keepsClassifier;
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

    /** Adds probability to a trace. Probabilities that add up to less than 1 are scaled up. */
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
        variants.append(classes.of(Objects.requireNonNull(activity, "activity")));
        return this;
    }

    /**
     * Appends an event with its lifecycle. Beside a net whose labels end in one, or that cannot repeat what the log
     * starts and completes, an analysis then reads the log accordingly.
     */
    public EventLogBuilder addEvent(String activity, String lifecycle) {
        Objects.requireNonNull(activity, "activity");
        if (lifecycle == null || lifecycle.isEmpty()) {
            return addEvent(activity);
        } else if (keepsClassifier) {
            ("complete".equalsIgnoreCase(lifecycle) ? completed : uncompleted).set(classes.of(activity));
            return addEvent(activity);
        }
        Map<String, String> keys = staged.computeIfAbsent(activity, any -> new HashMap<>());
        return addEvent(keys.computeIfAbsent(lifecycle, own -> '\uFFFF' + activity + '\uFFFF' + own));
    }

    /** Gives the event that was appended last its time. Its trace must then end with {@link #endCase}. */
    public EventLogBuilder at(Instant time) {
        if (!variants.hasOpenTrace()) {
            throw new IllegalStateException("a time needs an event before it");
        }
        cases.setTime(variants.openLength() - 1, Objects.requireNonNull(time, "time"));
        return this;
    }

    /**
     * Like {@link #endTrace}, but keeps the case with its id and its times. {@link Slpn#oddCases} and a net's
     * {@linkplain Net#getWaits waits} need every trace to end in this way.
     */
    public EventLogBuilder endCase(String id) {
        Objects.requireNonNull(id, "id");
        int events = variants.openLength();
        hasCounts = true;
        cases.end(id, variants.endWithCount(1), events);
        return this;
    }

    /** Says that the activities are final, so that lifecycles only give a warning. Call it before adding events. */
    public EventLogBuilder keepClassifier() {
        if (!staged.isEmpty()) {
            throw new IllegalStateException("events with a lifecycle have been added already");
        }
        keepsClassifier = true;
        return this;
    }

    /** Adds all that another builder has, as if it had been added here. */
    public EventLogBuilder addAll(EventLogBuilder other) {
        requireNoOpenTrace();
        other.requireNoOpenTrace();
        if (!other.cases.isEmpty()) {
            throw new IllegalArgumentException("a builder with single cases cannot be added to another");
        }
        int[] ids = other.classes.names().stream().mapToInt(classes::of).toArray();
        variants.addAll(other.variants, ids);
        other.staged.forEach((activity, keys) ->
                staged.computeIfAbsent(activity, any -> new HashMap<>()).putAll(keys));
        other.uncompleted.stream().forEach(id -> uncompleted.set(ids[id]));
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
        if (staged.isEmpty()) {
            int[] doubled = keepsClassifier
                    ? uncompleted.stream().filter(completed::get).toArray()
                    : null;
            return EventLog.build(variants.toData(
                    new ArrayList<>(classes.names()), hasCounts, Collections.emptyList(), doubled, cases));
        }
        Map<String, String[]> parts = new HashMap<>();
        staged.forEach((activity, keys) ->
                keys.forEach((lifecycle, key) -> parts.put(key, new String[] {activity, lifecycle})));
        ActivityIds activities = new ActivityIds();
        List<Wire.EventClass> all = Lists.map(classes.names(), key -> {
            String[] own = parts.getOrDefault(key, new String[] {key, ""});
            return new Wire.EventClass(activities.of(own[0]), own[1]);
        });
        return EventLog.build(
                variants.toData(activities.names(), hasCounts, all, keepsClassifier ? new int[0] : null, cases));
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
