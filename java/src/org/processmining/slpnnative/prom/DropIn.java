package org.processmining.slpnnative.prom;

import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.processmining.framework.plugin.ProMCanceller;
import org.processmining.slpnnative.CancelledException;
import org.processmining.slpnnative.Estimate;
import org.processmining.slpnnative.Options;

/** What the replacements for ProM's classes share: an answer as a bare double, or NaN if cancelled. */
final class DropIn {
    private static final Logger LOGGER =
            Logger.getLogger(DropIn.class.getPackage().getName());

    private static final Options EXACT = Options.defaults().withExactLabels(true);

    private DropIn() {}

    static double answer(ProMCanceller canceller, ToDoubleFunction<Options> analysis) {
        try {
            return analysis.applyAsDouble(options(canceller));
        } catch (CancelledException e) {
            return Double.NaN;
        }
    }

    /** ProM matches labels only as they are written. */
    static Options options(ProMCanceller canceller) {
        return EXACT.withCanceller(canceller::isCancelled);
    }

    static boolean wantsEveryWarning() {
        return LOGGER.isLoggable(Level.FINE);
    }

    /** Callers ask for thousands of traces that a net does not have, so warnings about one are only FINE. */
    static double valueOf(Estimate estimate, Level warningLevel) {
        log(estimate.getWarnings(), warningLevel);
        if (!estimate.isExact()) {
            log(
                    Collections.singletonList("the value is bounded, not exact: it is " + estimate.getBounds()),
                    Level.INFO);
        }
        return estimate.getValue();
    }

    static void log(List<String> messages, Level level) {
        messages.forEach(message -> LOGGER.logp(level, LOGGER.getName(), null, message));
    }
}
