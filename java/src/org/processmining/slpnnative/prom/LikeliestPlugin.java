package org.processmining.slpnnative.prom;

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
import org.processmining.slpnnative.LikeliestTraces;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/** The likeliest traces. */
@Plugin(
        name = LikeliestPlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {
            Credits.SLPN,
            Credits.PETRI_NET,
            Credits.MARKING,
            Credits.ACCEPTING_NET,
            "Traces",
            Credits.LOG
        },
        returnLabels = {"Likeliest traces"},
        returnTypes = {LikeliestTraces.class},
        keywords = {"stochastic", "most likely", "variants"},
        help = "Lists the likeliest traces of a net, with their exact probabilities, or the commonest of a log.")
public final class LikeliestPlugin {
    static final String NAME = "Native likeliest traces";

    /** ProM makes an instance to call a plug-in on. */
    public LikeliestPlugin() {}

    /** Takes a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0, 4})
    public LikeliestTraces run(PluginContext context, StochasticLabelledPetriNet net, Integer traces) {
        return ListingTasks.likeliest(context, NetSource.of(net), traces);
    }

    /** Takes a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1, 4})
    public LikeliestTraces run(PluginContext context, PetrinetGraph net, Integer traces) {
        return ListingTasks.likeliest(context, GraphConverter.sourceOf(context, net), traces);
    }

    /** Takes a net and a marking. */
    @PluginVariant(requiredParameterLabels = {1, 2, 4})
    public LikeliestTraces run(PluginContext context, PetrinetGraph net, Marking initial, Integer traces) {
        return ListingTasks.likeliest(context, GraphConverter.sourceOf(net, initial), traces);
    }

    /** Takes an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3, 4})
    public LikeliestTraces run(PluginContext context, AcceptingPetriNet net, Integer traces) {
        return ListingTasks.likeliest(context, GraphConverter.sourceOf(net), traces);
    }

    /** Counts in a log, by the events' names. */
    @PluginVariant(requiredParameterLabels = {5, 4})
    public LikeliestTraces run(PluginContext context, XLog log, Integer traces) {
        return CountingTasks.commonest(context, log, Classifiers.ofKeys(Classifiers.NAME), traces, null);
    }

    /** Asks about a log. */
    @PluginVariant(requiredParameterLabels = {5})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_LOG,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public LikeliestTraces ask(UIPluginContext context, XLog log) {
        return CountingTasks.askCommonest(context, log);
    }

    /** Asks about a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public LikeliestTraces ask(UIPluginContext context, StochasticLabelledPetriNet net) {
        return ListingTasks.askLikeliest(context, NetSource.of(net));
    }

    /** Asks about a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public LikeliestTraces ask(UIPluginContext context, PetrinetGraph net) {
        return ListingTasks.askLikeliest(context, MarkingForm.sourceOf(context, net));
    }

    /** Asks about a net and a marking. */
    @PluginVariant(requiredParameterLabels = {1, 2})
    public LikeliestTraces ask(UIPluginContext context, PetrinetGraph net, Marking initial) {
        return ListingTasks.askLikeliest(context, GraphConverter.sourceOf(net, initial));
    }

    /** Asks about an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public LikeliestTraces ask(UIPluginContext context, AcceptingPetriNet net) {
        return ListingTasks.askLikeliest(context, GraphConverter.sourceOf(net));
    }
}
