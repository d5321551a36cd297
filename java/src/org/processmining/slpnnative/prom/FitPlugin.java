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
import org.processmining.slpnnative.FitOptions;
import org.processmining.slpnnative.prom.view.Advice;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** Fits weights, and returns ProM's own stochastic labelled Petri net with the log's conformance to it. */
@Plugin(
        name = FitPlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {
            Credits.LOG,
            Credits.SLPN,
            Credits.PETRI_NET,
            Credits.MARKING,
            Credits.ACCEPTING_NET,
            "Classifier",
            "Options"
        },
        returnLabels = {"Fitted net", "Stochastic conformance"},
        returnTypes = {StochasticLabelledPetriNetSimpleWeights.class, ConformanceResult.class},
        mostSignificantResult = 2,
        keywords = {"stochastic", "weights", "estimate", "uEMSC", "aligned"},
        help = FitPlugin.HELP)
public final class FitPlugin {
    static final String NAME = Advice.FIT_PLUGIN;
    static final String HELP =
            "Estimates a net's weights from a log, and shows how closely the weighted net behaves like the log.";

    /** ProM makes an instance to call a plug-in on. */
    public FitPlugin() {}

    /** Fits a stochastic labelled Petri net, by alignments. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    public Object[] run(PluginContext context, XLog log, StochasticLabelledPetriNet net) {
        return LogTasks.fit(context, log, NetSource.of(net), null, FitOptions.defaults());
    }

    /** Fits a net with its connected marking, by alignments. */
    @PluginVariant(requiredParameterLabels = {0, 2})
    public Object[] run(PluginContext context, XLog log, PetrinetGraph net) {
        return LogTasks.fit(context, log, GraphConverter.sourceOf(context, net), null, FitOptions.defaults());
    }

    /** Fits a net and a marking, by alignments. */
    @PluginVariant(requiredParameterLabels = {0, 2, 3})
    public Object[] run(PluginContext context, XLog log, PetrinetGraph net, Marking initial) {
        return LogTasks.fit(context, log, GraphConverter.sourceOf(net, initial), null, FitOptions.defaults());
    }

    /** Fits an accepting Petri net, by alignments. */
    @PluginVariant(requiredParameterLabels = {0, 4})
    public Object[] run(PluginContext context, XLog log, AcceptingPetriNet net) {
        return LogTasks.fit(context, log, GraphConverter.sourceOf(net), null, FitOptions.defaults());
    }

    /** Fits a stochastic labelled Petri net as the options say. */
    @PluginVariant(requiredParameterLabels = {0, 1, 5, 6})
    public Object[] run(
            PluginContext context,
            XLog log,
            StochasticLabelledPetriNet net,
            XEventClassifier classifier,
            FitOptions fitting) {
        return LogTasks.fit(context, log, NetSource.of(net), Classifiers.of(classifier), fitting);
    }

    /** Fits a net with its connected marking as the options say. */
    @PluginVariant(requiredParameterLabels = {0, 2, 5, 6})
    public Object[] run(
            PluginContext context, XLog log, PetrinetGraph net, XEventClassifier classifier, FitOptions fitting) {
        return LogTasks.fit(context, log, GraphConverter.sourceOf(context, net), Classifiers.of(classifier), fitting);
    }

    /** Fits a net and a marking as the options say. */
    @PluginVariant(requiredParameterLabels = {0, 2, 3, 5, 6})
    public Object[] run(
            PluginContext context,
            XLog log,
            PetrinetGraph net,
            Marking initial,
            XEventClassifier classifier,
            FitOptions fitting) {
        return LogTasks.fit(context, log, GraphConverter.sourceOf(net, initial), Classifiers.of(classifier), fitting);
    }

    /** Fits an accepting Petri net as the options say. */
    @PluginVariant(requiredParameterLabels = {0, 4, 5, 6})
    public Object[] run(
            PluginContext context, XLog log, AcceptingPetriNet net, XEventClassifier classifier, FitOptions fitting) {
        return LogTasks.fit(context, log, GraphConverter.sourceOf(net), Classifiers.of(classifier), fitting);
    }

    /** Asks how to fit a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Object[] ask(UIPluginContext context, XLog log, StochasticLabelledPetriNet net) {
        return LogTasks.askFit(context, log, NetSource.of(net));
    }

    /** Asks how to fit a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {0, 2})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Object[] ask(UIPluginContext context, XLog log, PetrinetGraph net) {
        return LogTasks.askFit(context, log, MarkingForm.sourceOf(context, net));
    }

    /** Asks how to fit a net and a marking. */
    @PluginVariant(requiredParameterLabels = {0, 2, 3})
    public Object[] ask(UIPluginContext context, XLog log, PetrinetGraph net, Marking initial) {
        return LogTasks.askFit(context, log, GraphConverter.sourceOf(net, initial));
    }

    /** Asks how to fit an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {0, 4})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Object[] ask(UIPluginContext context, XLog log, AcceptingPetriNet net) {
        return LogTasks.askFit(context, log, GraphConverter.sourceOf(net));
    }
}
