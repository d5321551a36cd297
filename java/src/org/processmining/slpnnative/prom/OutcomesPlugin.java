package org.processmining.slpnnative.prom;

import org.processmining.acceptingpetrinet.models.AcceptingPetriNet;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.framework.plugin.annotations.PluginVariant;
import org.processmining.models.graphbased.directed.petrinet.PetrinetGraph;
import org.processmining.models.semantics.petrinet.Marking;
import org.processmining.slpnnative.Outcomes;

/** Outcomes for the nets that miners give. It asks nothing, so scripts and the desktop program share it. */
@Plugin(
        name = OutcomesPlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {Credits.PETRI_NET, Credits.MARKING, Credits.ACCEPTING_NET},
        returnLabels = {"Outcome probabilities"},
        returnTypes = {Outcomes.class},
        keywords = {"stochastic", "livelock"},
        help = OutcomesPlugin.HELP)
public final class OutcomesPlugin {
    static final String NAME = "Native outcome probabilities";
    static final String HELP = "The probability that a run of a net ends in each final marking, or never ends.";

    /** ProM makes an instance to call a plug-in on. */
    public OutcomesPlugin() {}

    /** Takes a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Outcomes run(PluginContext context, PetrinetGraph net) {
        return NetTasks.outcomes(context, MarkingForm.sourceOf(context, net));
    }

    /** Takes a net and a marking. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    public Outcomes run(PluginContext context, PetrinetGraph net, Marking initial) {
        return NetTasks.outcomes(context, GraphConverter.sourceOf(net, initial));
    }

    /** Takes an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {2})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Outcomes run(PluginContext context, AcceptingPetriNet net) {
        return NetTasks.outcomes(context, GraphConverter.sourceOf(net));
    }
}
