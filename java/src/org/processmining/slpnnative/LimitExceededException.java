package org.processmining.slpnnative;

import java.util.Optional;

/** The work needs more than the {@link Options} allow. The message names the option to raise, if one would help. */
public final class LimitExceededException extends SlpnException {
    private static final long serialVersionUID = 1L;

    private final Bounds bounds;

    LimitExceededException(String message, Bounds bounds) {
        super(message);
        this.bounds = bounds;
    }

    /** Returns true bounds on the value, if any were reached. They are wider than the tolerance. */
    public Optional<Bounds> getBounds() {
        return Optional.ofNullable(bounds);
    }
}
