package org.processmining.slpnnative.prom;

import java.util.function.Consumer;
import java.util.function.Function;
import javax.swing.JCheckBox;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.FitOptions;
import org.processmining.slpnnative.FitResult;
import org.processmining.slpnnative.MessageKind;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.prom.view.Advice;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** What the plug-ins do with a log and a net. Each method returns null if it is cancelled. */
final class LogTasks {
    static final String CONFORMANCE = "How true: ";
    private static final String FITTED = "Fitted ";

    private LogTasks() {}

    /** Without a classifier, it takes the events' names, unless the net has none of those. */
    static ConformanceResult conformance(
            PluginContext context, XLog log, NetSource net, Function<XEvent, String> classifier) {
        LogReading reading = new LogReading(context, log, classifier);
        return PluginRun.of(
                context,
                options -> {
                    try (EventLog variants = reading.openFor(context, net, false);
                            Net model = net.open()) {
                        return reading.behind(Slpn.conformance(model, variants, options));
                    }
                },
                ConformanceResult::getWarningMessages);
    }

    static ConformanceResult askConformance(UIPluginContext context, XLog log, NetSource net) {
        ClassifierForm form = new ClassifierForm(log, net);
        JCheckBox fitFirst = new JCheckBox(
                "The net has no weights. Fit them to the log first, by alignments (otherwise all are 1).",
                !net.hasWeights());
        if (!net.hasWeights()) {
            form.addChoice(fitFirst);
        }
        return form.ask(context, UemscPlugin.NAME, () -> {
            Function<XEvent, String> classifier = form.chosen().classifier();
            if (!fitFirst.isSelected()) {
                Workspace.name(context, 0, CONFORMANCE + inputs(context, log, form));
                return conformance(context, log, form.net(), classifier);
            }

            String fit = FITTED + inputs(context, log, form);
            Workspace.name(context, 0, CONFORMANCE + fit);
            FitResult result = fitted(context, log, form.net(), classifier, FitOptions.defaults(), model -> {});
            if (result == null) {
                return null;
            }
            addFittedNet(context, fit, result);
            return result.getAfter();
        });
    }

    private static void addFittedNet(UIPluginContext context, String name, FitResult result) {
        try {
            Workspace.addFavourite(
                    context, name, ProMNets.measured(result.getAfter()), StochasticLabelledPetriNetSimpleWeights.class);
        } catch (IllegalArgumentException cannotHold) {
            context.log("Warning: " + Advice.word(cannotHold)
                    + ". Save the fitted net with the result's button \"Export net\".");
        }
    }

    /** The net, the log and the classifier, for a result's name. */
    private static String inputs(PluginContext context, XLog log, ClassifierForm form) {
        return Workspace.nameOf(context, form.net()) + " on " + Workspace.nameOf(context, log)
                + form.chosen().ifUnusual();
    }

    /** Returns ProM's net and the conformance to it. */
    static Object[] fit(
            PluginContext context, XLog log, NetSource net, Function<XEvent, String> classifier, FitOptions fitting) {
        FitResult result = fitted(context, log, net, classifier, fitting, LogTasks::requireHoldableOnceFitted);
        return result == null ? null : new Object[] {ProMNets.measured(result.getAfter()), result.getAfter()};
    }

    private static void requireHoldableOnceFitted(Net net) {
        boolean isStuckByWeights =
                net.getWarningMessages().stream().anyMatch(own -> own.getKind() == MessageKind.ZERO_WEIGHTS);
        if (!isStuckByWeights) {
            ProMNets.requireHoldable(net);
        }
    }

    static Object[] askFit(UIPluginContext context, XLog log, NetSource net) {
        FitForm form = new FitForm(log, net);
        return form.ask(context, FitPlugin.NAME, () -> {
            String fit = FITTED + form.unusualObjective() + inputs(context, log, form);
            Workspace.name(context, 0, fit);
            Workspace.name(context, 1, CONFORMANCE + fit);
            Object[] results = fit(context, log, form.net(), form.chosen().classifier(), form.options());
            if (results != null) {
                Workspace.favour(context, results[0]);
            }
            return results;
        });
    }

    /** The result is closed, which frees only its net: the conformance can open that again. */
    private static FitResult fitted(
            PluginContext context,
            XLog log,
            NetSource net,
            Function<XEvent, String> classifier,
            FitOptions fitting,
            Consumer<Net> check) {
        LogReading reading = new LogReading(context, log, classifier);
        return PluginRun.of(
                context,
                options -> {
                    try (EventLog variants = reading.openFor(context, net, true);
                            Net given = net.open()) {
                        check.accept(given);
                        try (FitResult fit = Slpn.fit(given, variants, fitting, options)) {
                            reading.markAsSourceOfNet();
                            reading.behind(fit.getAfter());
                            return fit;
                        }
                    }
                },
                fit -> fit.getAfter().getWarningMessages());
    }
}
