package org.processmining.slpnnative;

/** Compliance was asked of a net in which some runs never end. */
public final class LivelockException extends SlpnException {
    private static final long serialVersionUID = 1L;

    private final double probability;

    LivelockException(Message message, double probability) {
        super(message);
        this.probability = probability;
    }

    /** Returns the probability that a run never ends. */
    public double getProbability() {
        return probability;
    }
}
