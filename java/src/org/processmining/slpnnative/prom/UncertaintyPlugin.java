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
import org.processmining.slpnnative.WeightIntervals;
import org.processmining.slpnnative.prom.view.RangeTable;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/** Ranges under uncertain weights. */
@Plugin(
        name = UncertaintyPlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {
            Credits.SLPN,
            Credits.PETRI_NET,
            Credits.MARKING,
            Credits.ACCEPTING_NET,
            "Question",
            "Specification",
            "Uncertainty"
        },
        returnLabels = {"Probability ranges"},
        returnTypes = {RangeTable.class},
        keywords = {"stochastic", "interval", "robust"},
        help = "How far a probability or a verdict can change if the weights are only roughly known.")
public final class UncertaintyPlugin {
    static final String NAME = "Native uncertain weights";

    /** ProM makes an instance to call a plug-in on. */
    public UncertaintyPlugin() {}

    /** Takes a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0, 4, 5, 6})
    public RangeTable run(
            PluginContext context, StochasticLabelledPetriNet net, String kind, String text, Double error) {
        return QuestionTasks.ranges(context, NetSource.of(net), kind, text, model -> WeightIntervals.relative(error));
    }

    /** Takes a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1, 4, 5, 6})
    public RangeTable run(PluginContext context, PetrinetGraph net, String kind, String text, Double error) {
        return QuestionTasks.ranges(
                context, GraphConverter.sourceOf(context, net), kind, text, model -> WeightIntervals.relative(error));
    }

    /** Takes a net and a marking. */
    @PluginVariant(requiredParameterLabels = {1, 2, 4, 5, 6})
    public RangeTable run(
            PluginContext context, PetrinetGraph net, Marking initial, String kind, String text, Double error) {
        return QuestionTasks.ranges(
                context, GraphConverter.sourceOf(net, initial), kind, text, model -> WeightIntervals.relative(error));
    }

    /** Takes an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3, 4, 5, 6})
    public RangeTable run(PluginContext context, AcceptingPetriNet net, String kind, String text, Double error) {
        return QuestionTasks.ranges(
                context, GraphConverter.sourceOf(net), kind, text, model -> WeightIntervals.relative(error));
    }

    /** Asks about a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public RangeTable ask(UIPluginContext context, StochasticLabelledPetriNet net) {
        return QuestionTasks.askRanges(context, NetSource.of(net));
    }

    /** Asks about a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public RangeTable ask(UIPluginContext context, PetrinetGraph net) {
        return QuestionTasks.askRanges(context, MarkingForm.sourceOf(context, net));
    }

    /** Asks about a net and a marking. */
    @PluginVariant(requiredParameterLabels = {1, 2})
    public RangeTable ask(UIPluginContext context, PetrinetGraph net, Marking initial) {
        return QuestionTasks.askRanges(context, GraphConverter.sourceOf(net, initial));
    }

    /** Asks about an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public RangeTable ask(UIPluginContext context, AcceptingPetriNet net) {
        return QuestionTasks.askRanges(context, GraphConverter.sourceOf(net));
    }
}
