package org.processmining.slpnnative;

/** The canceller asked to stop, or the thread was interrupted. An interrupt stays set. */
public final class CancelledException extends SlpnException {
    private static final long serialVersionUID = 1L;

    /** Makes the exception, which a callback may also throw to stop an analysis. */
    public CancelledException() {
        super("cancelled");
    }
}
