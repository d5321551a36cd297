package org.processmining.slpnnative;

import java.util.Optional;

/** The work needs more than the {@link Options} allow. The message names the option to raise, if one would help. */
public final class LimitExceededException extends SlpnException {
    private static final long serialVersionUID = 1L;

    private final Limit limit;
    private final Bounds bounds;

    LimitExceededException(Message message, Limit limit, Bounds bounds) {
        super(message);
        this.limit = limit;
        this.bounds = bounds;
    }

    /** Returns the limit that was reached. */
    public Limit getLimit() {
        return limit;
    }

    /** Returns true bounds on the value, if any were reached. They are wider than the tolerance. */
    public Optional<Bounds> getBounds() {
        return Optional.ofNullable(bounds);
    }
}
