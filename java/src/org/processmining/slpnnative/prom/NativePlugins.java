package org.processmining.slpnnative.prom;

import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.Outcomes;
import org.processmining.slpnnative.Probability;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/**
 * The plug-ins on stochastic labelled Petri nets. Those that take a {@code UIPluginContext} ask the user, and the
 * others serve scripts, where "Native uEMSC" is {@code native_uemsc(log, net)}. Each returns null if it is cancelled.
 */
// One class for both kinds: ProM remembers which classes had plug-ins, and after a run of its command line
// it would forget one that had only desktop plug-ins.
public final class NativePlugins {

    /** ProM makes an instance to call a plug-in on. */
    public NativePlugins() {}

    /** Returns uEMSC and the other measures, by the events' names unless the net has none of those. */
    @Plugin(
            name = UemscPlugin.NAME,
            level = PluginLevel.Regular,
            parameterLabels = {Credits.LOG, Credits.SLPN},
            returnLabels = {"Stochastic conformance"},
            returnTypes = {ConformanceResult.class})
    public ConformanceResult conformance(PluginContext context, XLog log, StochasticLabelledPetriNet net) {
        return LogTasks.conformance(context, log, NetSource.of(net), null);
    }

    /** Returns uEMSC and the other measures. */
    @Plugin(
            name = UemscPlugin.NAME,
            level = PluginLevel.Regular,
            parameterLabels = {Credits.LOG, Credits.SLPN, "Classifier"},
            returnLabels = {"Stochastic conformance"},
            returnTypes = {ConformanceResult.class})
    public ConformanceResult conformance(
            PluginContext context, XLog log, StochasticLabelledPetriNet net, XEventClassifier classifier) {
        return LogTasks.conformance(context, log, NetSource.of(net), Classifiers.of(classifier));
    }

    /** Returns the probability of each final marking. It asks nothing, so the desktop program offers it too. */
    @Plugin(
            name = OutcomesPlugin.NAME,
            level = PluginLevel.Regular,
            parameterLabels = {Credits.SLPN},
            returnLabels = {"Outcome probabilities"},
            returnTypes = {Outcomes.class},
            keywords = {"stochastic", "livelock"},
            help = OutcomesPlugin.HELP)
    @UITopiaVariant(
            uiLabel = OutcomesPlugin.NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Outcomes outcomes(PluginContext context, StochasticLabelledPetriNet net) {
        return NetTasks.outcomes(context, NetSource.of(net));
    }

    /**
     * Returns the probability of a specification. The language is "ltl", "ldl", "declare" or "regex", or "dfa"
     * with a file's name.
     */
    @Plugin(
            name = SpecificationPlugin.NAME,
            level = PluginLevel.Regular,
            parameterLabels = {Credits.SLPN, "Language", "Specification"},
            returnLabels = {"Specification probability"},
            returnTypes = {Probability.class})
    public Probability specification(
            PluginContext context, StochasticLabelledPetriNet net, String language, String text) {
        return NetTasks.specification(context, NetSource.of(net), language, text);
    }

    /** The same among the cases that satisfy a condition in that language. */
    @Plugin(
            name = SpecificationPlugin.NAME,
            level = PluginLevel.Regular,
            parameterLabels = {Credits.SLPN, "Language", "Specification", "Condition"},
            returnLabels = {"Specification probability"},
            returnTypes = {Probability.class})
    public Probability specification(
            PluginContext context, StochasticLabelledPetriNet net, String language, String text, String condition) {
        return NetTasks.conditional(context, NetSource.of(net), language, text, condition);
    }

    /** Checks a net against a Declare or ProbDeclare file. */
    @Plugin(
            name = CompliancePlugin.NAME,
            level = PluginLevel.Regular,
            parameterLabels = {Credits.SLPN, "Declare file"},
            returnLabels = {"ProbDeclare compliance"},
            returnTypes = {ComplianceResult.class})
    public ComplianceResult compliance(PluginContext context, StochasticLabelledPetriNet net, String file) {
        return NetTasks.compliance(context, NetSource.of(net), file);
    }

    /** Asks for the classifier, offering the one that best fits the net's labels. */
    @Plugin(
            name = UemscPlugin.NAME,
            level = PluginLevel.Regular,
            parameterLabels = {Credits.LOG, Credits.SLPN},
            returnLabels = {"Stochastic conformance"},
            returnTypes = {ConformanceResult.class},
            keywords = {"stochastic", "conformance", "earth movers", "EMSC", "entropic relevance", "alignments"},
            help = UemscPlugin.HELP)
    @UITopiaVariant(
            uiLabel = UemscPlugin.NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public ConformanceResult conformance(UIPluginContext context, XLog log, StochasticLabelledPetriNet net) {
        return LogTasks.askConformance(context, log, NetSource.of(net));
    }

    /** Asks for a formula, a constraint, an expression or a DFA. */
    @Plugin(
            name = SpecificationPlugin.NAME,
            level = PluginLevel.Regular,
            parameterLabels = {Credits.SLPN},
            returnLabels = {"Specification probability"},
            returnTypes = {Probability.class},
            keywords = {"stochastic", "LTL", "Declare"},
            help = SpecificationPlugin.HELP)
    @UITopiaVariant(
            uiLabel = SpecificationPlugin.NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Probability specification(UIPluginContext context, StochasticLabelledPetriNet net) {
        return NetTasks.askSpecification(context, NetSource.of(net));
    }

    /** Asks for a Declare or ProbDeclare file. */
    @Plugin(
            name = CompliancePlugin.NAME,
            level = PluginLevel.Regular,
            parameterLabels = {Credits.SLPN},
            returnLabels = {"ProbDeclare compliance"},
            returnTypes = {ComplianceResult.class},
            keywords = {"stochastic", "Declare"},
            help = CompliancePlugin.HELP)
    @UITopiaVariant(
            uiLabel = CompliancePlugin.NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public ComplianceResult compliance(UIPluginContext context, StochasticLabelledPetriNet net) {
        return NetTasks.askCompliance(context, NetSource.of(net));
    }
}
