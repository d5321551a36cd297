package org.processmining.slpnnative;

import java.util.Objects;
import java.util.function.BooleanSupplier;

/** Accuracy, limits, cancellation and progress. Immutable: each method returns a changed copy. */
public final class Options {
    private static final Options DEFAULTS = new Options(Settings.NONE, () -> false, (phase, fraction) -> {});

    private final Settings settings;
    private final BooleanSupplier canceller;
    private final ProgressListener listener;

    private Options(Settings settings, BooleanSupplier canceller, ProgressListener listener) {
        this.settings = settings;
        this.canceller = Objects.requireNonNull(canceller, "canceller");
        this.listener = Objects.requireNonNull(listener, "listener");
    }

    /**
     * Returns options that are safe on a laptop, unless system properties like {@code slpn.max-memory} say
     * otherwise.
     */
    public static Options defaults() {
        return DEFAULTS;
    }

    /** Sets how far apart bounds may be on a net with too many markings: 1e-9 at first, 0 for exact or nothing. */
    public Options withTolerance(double tolerance) {
        return with(Wire.Option.TOLERANCE, unitInterval(tolerance));
    }

    /**
     * Sets whether activities match a net's labels only as they are written. At first, letter case, blanks and
     * Unicode form may differ, and a log gets the one classifier or lifecycle that fits the net.
     */
    public Options withExactLabels(boolean areExact) {
        return with(Wire.Option.EXACT_LABELS, areExact);
    }

    /** Sets whether bounds that a limit keeps wider than the tolerance are an answer. At first they are an error. */
    public Options withWideBounds(boolean accepted) {
        return with(Wire.Option.WIDE_BOUNDS, accepted);
    }

    /** Sets how far apart probabilities may be and count as equal in a compliance check: 1e-9 at first. */
    public Options withComparisonTolerance(double tolerance) {
        return with(Wire.Option.COMPARISON_TOLERANCE, unitInterval(tolerance));
    }

    /** Sets the most threads to work on, or 0 for one per core. Results do not depend on it. */
    public Options withThreads(int threads) {
        return with(Wire.Option.THREADS, Arguments.notNegative(threads, "threads"));
    }

    /** Sets the most markings, or states of a product, to hold at once. */
    public Options withMaxMarkings(int markings) {
        return with(Wire.Option.MAX_MARKINGS, Arguments.notNegative(markings, "markings"));
    }

    /** Sets the most native memory that one call may work in. It is outside the Java heap and {@code -Xmx}. */
    public Options withMaxMemoryMb(int megabytes) {
        return with(Wire.Option.MAX_MEMORY, Arguments.notNegative(megabytes, "megabytes"));
    }

    /** Sets the most basic operations for each costly step, such as eliminating cycles or walking the traces. */
    public Options withMaxWork(long operations) {
        return with(Wire.Option.MAX_WORK, Arguments.notNegative(operations, "operations"));
    }

    /** Sets the most states of a specification's automaton. */
    public Options withMaxAutomatonStates(int states) {
        return with(Wire.Option.MAX_AUTOMATON_STATES, Arguments.notNegative(states, "states"));
    }

    /** Sets the deepest nesting of XML elements or parentheses. */
    public Options withMaxNesting(int levels) {
        return with(Wire.Option.MAX_NESTING, Arguments.notNegative(levels, "levels"));
    }

    /** Sets the longest line, label or XML tag in a file. */
    public Options withMaxLineBytes(int bytes) {
        return with(Wire.Option.MAX_LINE_BYTES, Arguments.notNegative(bytes, "bytes"));
    }

    /** Sets who is asked, on the calling thread, whether to stop with a {@link CancelledException}. */
    public Options withCanceller(BooleanSupplier isCancelled) {
        return new Options(settings, isCancelled, listener);
    }

    /** Sets who is told of progress. */
    public Options withProgress(ProgressListener progress) {
        return new Options(settings, canceller, progress);
    }

    private Options with(Wire.Option option, Object value) {
        return new Options(settings.with(option, value), canceller, listener);
    }

    private static double unitInterval(double tolerance) {
        if (tolerance >= 0 && tolerance <= 1) {
            return tolerance;
        }
        throw new IllegalArgumentException("a tolerance must be from 0 to 1, not " + tolerance);
    }

    Settings settings() {
        return settings;
    }

    BooleanSupplier canceller() {
        return canceller;
    }

    ProgressListener listener() {
        return listener;
    }
}
