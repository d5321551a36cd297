package org.processmining.slpnnative.prom;

import java.util.function.Function;
import javax.swing.JTextField;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.framework.plugin.annotations.PluginVariant;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.DiscoveryOptions;
import org.processmining.slpnnative.DiscoveryResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.prom.view.Advice;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** Finds ProM's own stochastic labelled Petri net for a log, and returns it with the log's conformance to it. */
@Plugin(
        name = Advice.MINER_PLUGIN,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {Credits.LOG, "Classifier", "Options"},
        returnLabels = {"Discovered net", "Stochastic conformance"},
        returnTypes = {StochasticLabelledPetriNetSimpleWeights.class, ConformanceResult.class},
        mostSignificantResult = 2,
        keywords = {"stochastic", "discovery", "mine", "Petri net"},
        help = "Finds a net with its weights from a log alone, and shows how closely it behaves like the log.")
public final class MinerPlugin {
    /** ProM makes an instance to call a plug-in on. */
    public MinerPlugin() {}

    /** Finds a net for the events' names, which every case fits. */
    @PluginVariant(requiredParameterLabels = {0})
    public Object[] run(PluginContext context, XLog log) {
        return discover(context, log, Classifiers.ofKeys(Classifiers.NAME), DiscoveryOptions.defaults());
    }

    /** Finds a net as the classifier and the options say. */
    @PluginVariant(requiredParameterLabels = {0, 1, 2})
    public Object[] run(PluginContext context, XLog log, XEventClassifier classifier, DiscoveryOptions asked) {
        return discover(context, log, Classifiers.of(classifier), asked);
    }

    /** Asks for the classifier, and offers a limit on the size and on the time. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = Advice.MINER_PLUGIN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Object[] ask(UIPluginContext context, XLog log) {
        ClassifierForm form = new ClassifierForm(log);
        JTextField size =
                form.addField("Most transitions, for a small net to read that may give up rare cases (optional)", "");
        JTextField seconds = form.addField(FitForm.TIME_LIMIT, "");
        return form.ask(context, Advice.MINER_PLUGIN, () -> {
            DiscoveryOptions asked = DiscoveryOptions.defaults();
            String most = size.getText().trim();
            if (!most.isEmpty()) {
                asked = asked.withMaxTransitions(
                        (int) Math.min(Form.wholeNumber(most, "the number of transitions"), Integer.MAX_VALUE));
            }
            asked = FitForm.timeLimit(seconds).map(asked::withTimeLimit).orElse(asked);
            String name = "Net of " + Workspace.nameOf(context, log)
                    + form.chosen().ifUnusual() + (most.isEmpty() ? "" : ", size " + most);
            Workspace.name(context, 0, name);
            Workspace.name(context, 1, LogTasks.CONFORMANCE + name);
            Object[] results = discover(context, log, form.chosen().classifier(), asked);
            if (results != null) {
                Workspace.favour(context, results[0]);
            }
            return results;
        });
    }

    private static Object[] discover(
            PluginContext context, XLog log, Function<XEvent, String> classifier, DiscoveryOptions asked) {
        LogReading reading = new LogReading(context, log, classifier);
        ConformanceResult result = PluginRun.of(
                context,
                options -> {
                    try (EventLog variants = reading.open(context, true);
                            DiscoveryResult found = Slpn.discover(variants, asked, options)) {
                        reading.markAsSourceOfNet();
                        return reading.behind(found.getConformance());
                    }
                },
                ConformanceResult::getWarningMessages);
        return result == null ? null : new Object[] {ProMNets.measured(result), result};
    }
}
