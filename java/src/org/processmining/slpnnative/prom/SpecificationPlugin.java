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
import org.processmining.slpnnative.Probability;

/** The probability of a specification, for the nets that miners give. */
@Plugin(
        name = SpecificationPlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {Credits.PETRI_NET, Credits.MARKING, Credits.ACCEPTING_NET, "Language", "Specification"},
        returnLabels = {"Specification probability"},
        returnTypes = {Probability.class},
        keywords = {"stochastic", "LTL", "Declare"},
        help = SpecificationPlugin.HELP)
public final class SpecificationPlugin {
    static final String NAME = "Native specification probability";
    static final String HELP =
            "The probability that a trace of a net satisfies an LTLf or LDLf formula, a Declare constraint, a"
                    + " regular expression or a DFA.";

    /** ProM makes an instance to call a plug-in on. */
    public SpecificationPlugin() {}

    /** Takes a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {0, 3, 4})
    public Probability run(PluginContext context, PetrinetGraph net, String language, String text) {
        return NetTasks.specification(context, GraphConverter.sourceOf(context, net), language, text);
    }

    /** Takes a net and a marking. */
    @PluginVariant(requiredParameterLabels = {0, 1, 3, 4})
    public Probability run(PluginContext context, PetrinetGraph net, Marking initial, String language, String text) {
        return NetTasks.specification(context, GraphConverter.sourceOf(net, initial), language, text);
    }

    /** Takes an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {2, 3, 4})
    public Probability run(PluginContext context, AcceptingPetriNet net, String language, String text) {
        return NetTasks.specification(context, GraphConverter.sourceOf(net), language, text);
    }

    /** Asks for a specification of a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Probability ask(UIPluginContext context, PetrinetGraph net) {
        return NetTasks.askSpecification(context, MarkingForm.sourceOf(context, net));
    }

    /** Asks for a specification of a net and a marking. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    public Probability ask(UIPluginContext context, PetrinetGraph net, Marking initial) {
        return NetTasks.askSpecification(context, GraphConverter.sourceOf(net, initial));
    }

    /** Asks for a specification of an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {2})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Probability ask(UIPluginContext context, AcceptingPetriNet net) {
        return NetTasks.askSpecification(context, GraphConverter.sourceOf(net));
    }
}
