package org.processmining.slpnnative.prom;

import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XLog;
import org.processmining.acceptingpetrinet.models.AcceptingPetriNet;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.framework.plugin.annotations.PluginVariant;
import org.processmining.models.graphbased.directed.petrinet.PetrinetGraph;
import org.processmining.models.semantics.petrinet.Marking;
import org.processmining.slpnnative.ConformanceResult;

/** uEMSC for the nets that miners give. {@link NativePlugins} takes the stochastic labelled ones. */
@Plugin(
        name = UemscPlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {Credits.LOG, Credits.PETRI_NET, Credits.MARKING, Credits.ACCEPTING_NET, "Classifier"},
        returnLabels = {"Stochastic conformance"},
        returnTypes = {ConformanceResult.class},
        keywords = {"stochastic", "conformance", "earth movers", "EMSC", "entropic relevance", "alignments"},
        help = UemscPlugin.HELP)
public final class UemscPlugin {
    static final String NAME = "Native uEMSC";
    static final String HELP =
            "Does a net behave like a log? Shows uEMSC beside what a right net would score, EMSC, how often each"
                    + " activity happens in both, and each variant's alignment. A net without weights is fitted first.";

    /** ProM makes an instance to call a plug-in on. */
    public UemscPlugin() {}

    /** Measures a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    public ConformanceResult run(PluginContext context, XLog log, PetrinetGraph net) {
        return LogTasks.conformance(context, log, GraphConverter.sourceOf(context, net), null);
    }

    /** Measures a net and a marking. */
    @PluginVariant(requiredParameterLabels = {0, 1, 2})
    public ConformanceResult run(PluginContext context, XLog log, PetrinetGraph net, Marking initial) {
        return LogTasks.conformance(context, log, GraphConverter.sourceOf(net, initial), null);
    }

    /** Measures an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {0, 3})
    public ConformanceResult run(PluginContext context, XLog log, AcceptingPetriNet net) {
        return LogTasks.conformance(context, log, GraphConverter.sourceOf(net), null);
    }

    /** Measures a net with its connected marking, under a classifier. */
    @PluginVariant(requiredParameterLabels = {0, 1, 4})
    public ConformanceResult run(PluginContext context, XLog log, PetrinetGraph net, XEventClassifier classifier) {
        return LogTasks.conformance(context, log, GraphConverter.sourceOf(context, net), Classifiers.of(classifier));
    }

    /** Measures a net and a marking, under a classifier. */
    @PluginVariant(requiredParameterLabels = {0, 1, 2, 4})
    public ConformanceResult run(
            PluginContext context, XLog log, PetrinetGraph net, Marking initial, XEventClassifier classifier) {
        return LogTasks.conformance(context, log, GraphConverter.sourceOf(net, initial), Classifiers.of(classifier));
    }

    /** Measures an accepting Petri net, under a classifier. */
    @PluginVariant(requiredParameterLabels = {0, 3, 4})
    public ConformanceResult run(PluginContext context, XLog log, AcceptingPetriNet net, XEventClassifier classifier) {
        return LogTasks.conformance(context, log, GraphConverter.sourceOf(net), Classifiers.of(classifier));
    }

    /** Asks how to measure a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public ConformanceResult ask(UIPluginContext context, XLog log, PetrinetGraph net) {
        return LogTasks.askConformance(context, log, MarkingForm.sourceOf(context, net));
    }

    /** Asks how to measure a net and a marking. */
    @PluginVariant(requiredParameterLabels = {0, 1, 2})
    public ConformanceResult ask(UIPluginContext context, XLog log, PetrinetGraph net, Marking initial) {
        return LogTasks.askConformance(context, log, GraphConverter.sourceOf(net, initial));
    }

    /** Asks how to measure an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {0, 3})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public ConformanceResult ask(UIPluginContext context, XLog log, AcceptingPetriNet net) {
        return LogTasks.askConformance(context, log, GraphConverter.sourceOf(net));
    }
}
