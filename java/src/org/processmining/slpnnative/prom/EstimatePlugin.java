package org.processmining.slpnnative.prom;

import org.processmining.acceptingpetrinet.models.AcceptingPetriNet;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.framework.plugin.annotations.PluginVariant;
import org.processmining.models.graphbased.directed.petrinet.PetrinetGraph;
import org.processmining.models.semantics.petrinet.Marking;
import org.processmining.slpnnative.SampleOptions;
import org.processmining.slpnnative.prom.view.EstimateTable;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/** Estimates, for questions that pass the limits. */
@Plugin(
        name = EstimatePlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {
            Credits.SLPN,
            Credits.PETRI_NET,
            Credits.MARKING,
            Credits.ACCEPTING_NET,
            "Question",
            "Specification",
            "Runs"
        },
        returnLabels = {"Estimates"},
        returnTypes = {EstimateTable.class},
        keywords = {"stochastic", "Monte Carlo", "confidence"},
        help = "Estimates a probability from random runs, for a net that is too large to solve.")
public final class EstimatePlugin {
    static final String NAME = "Native estimate by simulation";

    /** ProM makes an instance to call a plug-in on. */
    public EstimatePlugin() {}

    /** Takes a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0, 4, 5, 6})
    public EstimateTable run(
            PluginContext context, StochasticLabelledPetriNet net, String kind, String text, Integer runs) {
        return QuestionTasks.estimates(context, NetSource.of(net), kind, text, SampleOptions.ofRuns(runs));
    }

    /** Takes a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1, 4, 5, 6})
    public EstimateTable run(PluginContext context, PetrinetGraph net, String kind, String text, Integer runs) {
        return QuestionTasks.estimates(
                context, GraphConverter.sourceOf(context, net), kind, text, SampleOptions.ofRuns(runs));
    }

    /** Takes a net and a marking. */
    @PluginVariant(requiredParameterLabels = {1, 2, 4, 5, 6})
    public EstimateTable run(
            PluginContext context, PetrinetGraph net, Marking initial, String kind, String text, Integer runs) {
        return QuestionTasks.estimates(
                context, GraphConverter.sourceOf(net, initial), kind, text, SampleOptions.ofRuns(runs));
    }

    /** Takes an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3, 4, 5, 6})
    public EstimateTable run(PluginContext context, AcceptingPetriNet net, String kind, String text, Integer runs) {
        return QuestionTasks.estimates(context, GraphConverter.sourceOf(net), kind, text, SampleOptions.ofRuns(runs));
    }

    /** Asks about a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public EstimateTable ask(UIPluginContext context, StochasticLabelledPetriNet net) {
        return QuestionTasks.askEstimates(context, NetSource.of(net));
    }

    /** Asks about a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public EstimateTable ask(UIPluginContext context, PetrinetGraph net) {
        return QuestionTasks.askEstimates(context, MarkingForm.sourceOf(context, net));
    }

    /** Asks about a net and a marking. */
    @PluginVariant(requiredParameterLabels = {1, 2})
    public EstimateTable ask(UIPluginContext context, PetrinetGraph net, Marking initial) {
        return QuestionTasks.askEstimates(context, GraphConverter.sourceOf(net, initial));
    }

    /** Asks about an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public EstimateTable ask(UIPluginContext context, AcceptingPetriNet net) {
        return QuestionTasks.askEstimates(context, GraphConverter.sourceOf(net));
    }
}
