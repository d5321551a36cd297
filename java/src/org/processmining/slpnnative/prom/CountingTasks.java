package org.processmining.slpnnative.prom;

import java.io.File;
import java.nio.file.Paths;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import javax.swing.JTextField;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.DeclareModel;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.LikeliestTraces;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.slpnnative.Slpn;

/** What the plug-ins do with a log alone, which they count in. Each method returns null if it is cancelled. */
final class CountingTasks {
    private CountingTasks() {}

    static ComplianceResult compliance(
            PluginContext context, XLog log, Function<XEvent, String> classifier, String file) {
        return run(
                context,
                log,
                classifier,
                "Compliance with " + new File(file).getName(),
                (cases, options) -> {
                    try (DeclareModel model = DeclareModel.read(Paths.get(file), ReadOptions.defaults(), options)) {
                        return Slpn.logCompliance(cases, model, options);
                    }
                },
                ComplianceResult::getWarningMessages);
    }

    static ComplianceResult askCompliance(UIPluginContext context, XLog log) {
        ClassifierForm form = new ClassifierForm(log);
        JTextField file = NetTasks.addDeclareFile(form);
        return form.ask(
                context,
                CompliancePlugin.NAME,
                () -> compliance(
                        context, log, form.chosen().classifier(), file.getText().trim()));
    }

    /** The mass to cover is null if there is none. */
    static LikeliestTraces commonest(
            PluginContext context, XLog log, Function<XEvent, String> classifier, int traces, Double mass) {
        return run(
                context,
                log,
                classifier,
                "Commonest traces",
                (cases, options) -> mass == null
                        ? Slpn.commonestTraces(cases, traces, options)
                        : Slpn.commonestTraces(cases, traces, mass, options),
                LikeliestTraces::getWarningMessages);
    }

    static LikeliestTraces askCommonest(UIPluginContext context, XLog log) {
        ClassifierForm form = new ClassifierForm(log);
        return ListingTasks.askHowMany(
                context,
                form,
                (traces, mass) -> commonest(context, log, form.chosen().classifier(), traces, mass));
    }

    /** The result is named by what it is, and by the log. */
    static <T> T run(
            PluginContext context,
            XLog log,
            Function<XEvent, String> classifier,
            String what,
            BiFunction<EventLog, Options, T> analysis,
            Function<T, List<Message>> warnings) {
        Workspace.name(context, 0, what + ": " + Workspace.nameOf(context, log));
        return PluginRun.of(
                context,
                options -> {
                    try (EventLog cases = LogConverter.convert(log, classifier, context.getProgress()::isCancelled)) {
                        return analysis.apply(cases, options);
                    }
                },
                warnings);
    }
}
