package org.processmining.slpnnative.prom;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.Progress;
import org.processmining.slpnnative.CancelledException;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.MessageKind;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Phase;
import org.processmining.slpnnative.ProgressListener;
import org.processmining.slpnnative.SlpnException;
import org.processmining.slpnnative.prom.view.Advice;

/** Runs an analysis as a ProM plug-in: with its progress bar, its Cancel button and its log. */
final class PluginRun {
    private static final int STEPS = 1_000;
    private static final int FIRST_STEP = 5;
    private static final String SCRIPT_CONTEXT = "org.processmining.contexts.cli.CLIPluginContext";
    private static final long SCRIPT_HEAD_START_NANOS = 100_000_000;

    private PluginRun() {}

    /** Returns null if the analysis was cancelled. */
    static <T> T of(PluginContext context, Function<Options, T> analysis, Function<T, List<Message>> warnings) {
        long started = System.nanoTime();
        Progress progress = context.getProgress();
        // The desktop program takes its Cancel button away when the bar is full. Setting the maximum fills it
        // until a value follows, and so does any value after setIndeterminate(true).
        progress.setIndeterminate(false);
        progress.setMaximum(STEPS);
        progress.setValue(stepOf(0));
        context.log("Preparing");
        Set<Phase> seen = EnumSet.noneOf(Phase.class);
        ProgressListener listener = (phase, fraction) -> {
            String caption = phase.name().charAt(0) + phase.name().substring(1).toLowerCase(Locale.ROOT);
            if (seen.add(phase)) {
                context.log(caption);
            }
            progress.setCaption(caption);
            progress.setValue(stepOf(fraction));
        };
        T result;
        try {
            result = analysis.apply(
                    Options.defaults().withCanceller(progress::isCancelled).withProgress(listener));
        } catch (CancelledException e) {
            return cancel(context);
        } catch (SlpnException e) {
            throw Workspace.isDesktop(context) ? new IllegalArgumentException(Advice.word(e), e) : e;
        }
        // A script has no controls, but it fits a net with the plug-in too.
        Function<Message, String> wording =
                warning -> Workspace.isDesktop(context) || warning.getKind() == MessageKind.NO_WEIGHTS
                        ? Advice.word(warning)
                        : warning.toString();
        warnings.apply(result).forEach(warning -> context.log("Warning: " + wording.apply(warning)));
        letScriptCatchUp(context, started);
        return result;
    }

    /** The desktop program lays out a task, and so its Cancel button, only once its bar has left 0. */
    private static int stepOf(double fraction) {
        int step = Double.isNaN(fraction) ? 0 : (int) (fraction * STEPS);
        return Math.min(Math.max(step, FIRST_STEP), STEPS - 1);
    }

    /** ProM's command line fails with a ClassCastException if a plug-in ends before the script waits for it. */
    static void letScriptCatchUp(PluginContext context, long started) {
        if (SCRIPT_CONTEXT.equals(context.getClass().getName())) {
            try {
                TimeUnit.NANOSECONDS.sleep(started + SCRIPT_HEAD_START_NANOS - System.nanoTime());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    static <T> T cancel(PluginContext context) {
        context.getFutureResult(0).cancel(true);
        return null;
    }
}
