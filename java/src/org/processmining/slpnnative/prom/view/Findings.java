package org.processmining.slpnnative.prom.view;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EmscOptions;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Significance;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.TestOptions;

/** What the tabs of one result work out about its net and log. Each is worked out once, by the first that needs it. */
final class Findings {
    /** The fewest that can give a p-value of 0.05. */
    private static final int REPEATS = 19;
    /** A quarter of this width takes over ten times as long. */
    private static final double EMSC_WIDTH = 0.02;
    /** The views show no more digits of a share, and an unbounded net is slow to give them. */
    private static final double TOLERANCE = 1e-6;

    final ConformanceResult result;
    final Function<Options, Activities> activities;
    final Function<Options, EmscResult> emsc;
    final Function<Options, Significance> chance;

    /** A question about a net and a log. */
    interface Analysis<T> {
        T of(Net net, EventLog log, Options options);
    }

    Findings(ConformanceResult result) {
        this.result = result;
        activities = once((net, log, options) ->
                Slpn.activities(net, log, options.withTolerance(TOLERANCE).withWideBounds(true)));
        emsc = once((net, log, options) ->
                Slpn.emsc(net, log, EmscOptions.defaults().withWidth(EMSC_WIDTH), options.withWideBounds(true)));
        chance = once((net, log, options) -> Slpn.testUemsc(net, log, TestOptions.ofRepeats(REPEATS), options));
    }

    <T> Function<Options, T> once(Analysis<T> analysis) {
        return once(analysis, result::openLog);
    }

    /** With the ids and times of the log's cases, if a plug-in has left them. */
    <T> Function<Options, T> onceWithCases(Analysis<T> analysis) {
        return once(
                analysis, () -> CaseLog.of(result).map(CaseLog::openWithCases).orElseGet(result::openLog));
    }

    private <T> Function<Options, T> once(Analysis<T> analysis, Supplier<EventLog> opening) {
        AtomicReference<T> found = new AtomicReference<>();
        return options -> {
            synchronized (found) {
                if (found.get() == null) {
                    try (Net net = result.openNet();
                            EventLog log = opening.get()) {
                        found.set(analysis.of(net, log, options));
                    }
                }
                return found.get();
            }
        };
    }
}
