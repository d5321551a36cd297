package org.processmining.slpnnative;

import java.util.Map;
import java.util.Optional;

/**
 * An answer for each way in which a run can go.
 *
 * @param <T> the kind of answer
 */
public final class ByOutcome<T> {
    private final Map<Marking, T> outcomes;
    private final T others;
    private final T livelock;
    private final T stuck;

    /** {@code others} is null if the outcomes have every marking. */
    ByOutcome(Map<Marking, T> outcomes, T others, T livelock, T stuck) {
        this.outcomes = outcomes;
        this.others = others;
        this.livelock = livelock;
        this.stuck = stuck;
    }

    /** Returns the answer for each final marking, starting with the likeliest. */
    public Map<Marking, T> getOutcomes() {
        return outcomes;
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
