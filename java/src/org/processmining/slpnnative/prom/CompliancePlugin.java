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
import org.processmining.slpnnative.ComplianceResult;

/** ProbDeclare compliance, for the nets that miners give. */
@Plugin(
        name = CompliancePlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {Credits.PETRI_NET, Credits.MARKING, Credits.ACCEPTING_NET, "Declare file", Credits.LOG},
        returnLabels = {"ProbDeclare compliance"},
        returnTypes = {ComplianceResult.class},
        keywords = {"stochastic", "Declare"},
        help = CompliancePlugin.HELP)
public final class CompliancePlugin {
    static final String NAME = "Native ProbDeclare compliance";
    static final String HELP =
            "Whether a net or a log meets the constraints in a Declare or ProbDeclare file, and how far it is from"
                    + " that.";

    /** ProM makes an instance to call a plug-in on. */
    public CompliancePlugin() {}

    /** Takes a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {0, 3})
    public ComplianceResult run(PluginContext context, PetrinetGraph net, String file) {
        return NetTasks.compliance(context, GraphConverter.sourceOf(context, net), file);
    }

    /** Takes a net and a marking. */
    @PluginVariant(requiredParameterLabels = {0, 1, 3})
    public ComplianceResult run(PluginContext context, PetrinetGraph net, Marking initial, String file) {
        return NetTasks.compliance(context, GraphConverter.sourceOf(net, initial), file);
    }

    /** Takes an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {2, 3})
    public ComplianceResult run(PluginContext context, AcceptingPetriNet net, String file) {
        return NetTasks.compliance(context, GraphConverter.sourceOf(net), file);
    }

    /** Counts in a log, by the events' names. */
    @PluginVariant(requiredParameterLabels = {4, 3})
    public ComplianceResult run(PluginContext context, XLog log, String file) {
        return CountingTasks.compliance(context, log, Classifiers.ofKeys(Classifiers.NAME), file);
    }

    /** Asks for the constraints on a log. */
    @PluginVariant(requiredParameterLabels = {4})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_LOG,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public ComplianceResult ask(UIPluginContext context, XLog log) {
        return CountingTasks.askCompliance(context, log);
    }

    /** Asks for the constraints on a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public ComplianceResult ask(UIPluginContext context, PetrinetGraph net) {
        return NetTasks.askCompliance(context, MarkingForm.sourceOf(context, net));
    }

    /** Asks for the constraints on a net and a marking. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    public ComplianceResult ask(UIPluginContext context, PetrinetGraph net, Marking initial) {
        return NetTasks.askCompliance(context, GraphConverter.sourceOf(net, initial));
    }

    /** Asks for the constraints on an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {2})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public ComplianceResult ask(UIPluginContext context, AcceptingPetriNet net) {
        return NetTasks.askCompliance(context, GraphConverter.sourceOf(net));
    }
}
