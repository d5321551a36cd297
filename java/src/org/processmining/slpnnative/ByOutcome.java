package org.processmining.slpnnative;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * An answer for each way in which a run can go.
 *
 * @param <T> the kind of answer
 */
public final class ByOutcome<T> {
    private final Map<Marking, T> outcomes = new LinkedHashMap<>();
    private final T others;
    private final T livelock;
    private final T stuck;

    /** The last row is of livelock. {@code others} is null if the rows have every marking. */
    <R> ByOutcome(List<R> rows, Function<R, Wire.MarkingData> marking, Function<R, T> answer, T others, T stuck) {
        this.stuck = stuck;
        this.others = others;
        int last = rows.size() - 1;
        rows.subList(0, last).forEach(row -> outcomes.put(new Marking(marking.apply(row)), answer.apply(row)));
        livelock = answer.apply(rows.get(last));
    }

    /** Returns the answer for each final marking, starting with the likeliest. */
    public Map<Marking, T> getOutcomes() {
        return Collections.unmodifiableMap(outcomes);
    }

    /** Returns the answer for all final markings that are not listed, unless it is certain that there are none. */
    public Optional<T> getOthers() {
        return Optional.ofNullable(others);
    }

    /** Returns the answer for the runs that never end. */
    public T getLivelock() {
        return livelock;
    }

    /** Returns the answer for getting stuck outside the final markings, if the net declares any and may. */
    public Optional<T> getStuck() {
        return Optional.ofNullable(stuck);
    }

    @Override
    public String toString() {
        return outcomes + (others == null ? "" : ", any other marking " + others) + ", livelock " + livelock
                + (stuck == null ? "" : ", stuck " + stuck);
    }
}
