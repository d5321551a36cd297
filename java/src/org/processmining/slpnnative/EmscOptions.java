package org.processmining.slpnnative;

/** How to find earth movers' conformance. Immutable: each {@code with} method returns a changed copy. */
public final class EmscOptions {
    private static final EmscOptions DEFAULTS = new EmscOptions(new Wire.EmscAsked(null, 0, null, null));

    private final Wire.EmscAsked asked;

    private EmscOptions(Wire.EmscAsked asked) {
        this.asked = asked;
    }

    /** Returns the options with a width of 0.005, seed 0, a million firings and 100 moves. */
    public static EmscOptions defaults() {
        return DEFAULTS;
    }

    /** Sets how wide the interval for a net may be. */
    public EmscOptions withWidth(double width) {
        return new EmscOptions(new Wire.EmscAsked(width, asked.seed, asked.maxFirings, asked.moves));
    }

    /** Sets the seed. The same seed gives the same result, with any number of threads. */
    public EmscOptions withSeed(long seed) {
        return new EmscOptions(new Wire.EmscAsked(asked.width, seed, asked.maxFirings, asked.moves));
    }

    /** Sets after how many firings a random run is cut. */
    public EmscOptions withMaxFirings(long firings) {
        Arguments.notNegative(firings, "firings");
        return new EmscOptions(new Wire.EmscAsked(asked.width, asked.seed, firings, asked.moves));
    }

    /** Sets how many of the costliest moves the result has. */
    public EmscOptions withMoves(int moves) {
        Arguments.notNegative(moves, "moves");
        return new EmscOptions(new Wire.EmscAsked(asked.width, asked.seed, asked.maxFirings, moves));
    }

    Wire.EmscAsked data() {
        return asked;
    }
}
