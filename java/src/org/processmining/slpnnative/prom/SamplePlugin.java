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
import org.processmining.slpnnative.SampleOptions;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/** A log of random runs. */
@Plugin(
        name = SamplePlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {Credits.SLPN, Credits.PETRI_NET, Credits.MARKING, Credits.ACCEPTING_NET, "Cases", "Seed"},
        returnLabels = {"Simulated log"},
        returnTypes = {XLog.class},
        keywords = {"stochastic", "sample", "play out"},
        help = "Draws random runs of a net, and gives those that end as a log.")
public final class SamplePlugin {
    static final String NAME = "Native simulation";

    /** ProM makes an instance to call a plug-in on. */
    public SamplePlugin() {}

    /** Takes a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0, 4, 5})
    public XLog run(PluginContext context, StochasticLabelledPetriNet net, Integer cases, Integer seed) {
        return ListingTasks.sample(
                context, NetSource.of(net), SampleOptions.ofRuns(cases).withSeed(seed));
    }

    /** Takes a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1, 4, 5})
    public XLog run(PluginContext context, PetrinetGraph net, Integer cases, Integer seed) {
        return ListingTasks.sample(
                context,
                GraphConverter.sourceOf(context, net),
                SampleOptions.ofRuns(cases).withSeed(seed));
    }

    /** Takes a net and a marking. */
    @PluginVariant(requiredParameterLabels = {1, 2, 4, 5})
    public XLog run(PluginContext context, PetrinetGraph net, Marking initial, Integer cases, Integer seed) {
        return ListingTasks.sample(
                context,
                GraphConverter.sourceOf(net, initial),
                SampleOptions.ofRuns(cases).withSeed(seed));
    }

    /** Takes an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3, 4, 5})
    public XLog run(PluginContext context, AcceptingPetriNet net, Integer cases, Integer seed) {
        return ListingTasks.sample(
                context,
                GraphConverter.sourceOf(net),
                SampleOptions.ofRuns(cases).withSeed(seed));
    }

    /** Asks about a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public XLog ask(UIPluginContext context, StochasticLabelledPetriNet net) {
        return ListingTasks.askSample(context, NetSource.of(net));
    }

    /** Asks about a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public XLog ask(UIPluginContext context, PetrinetGraph net) {
        return ListingTasks.askSample(context, MarkingForm.sourceOf(context, net));
    }

    /** Asks about a net and a marking. */
    @PluginVariant(requiredParameterLabels = {1, 2})
    public XLog ask(UIPluginContext context, PetrinetGraph net, Marking initial) {
        return ListingTasks.askSample(context, GraphConverter.sourceOf(net, initial));
    }

    /** Asks about an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public XLog ask(UIPluginContext context, AcceptingPetriNet net) {
        return ListingTasks.askSample(context, GraphConverter.sourceOf(net));
    }
}
