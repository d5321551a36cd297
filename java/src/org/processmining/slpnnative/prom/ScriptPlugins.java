package org.processmining.slpnnative.prom;

import java.nio.file.Paths;
import java.util.function.Function;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.DeclareModel;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Outcomes;
import org.processmining.slpnnative.Probability;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Specification;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/**
 * The plug-ins without dialogs, for ProM's command line and for other plug-ins. In a script,
 * "Native uEMSC" is {@code native_uemsc(log, net)}. Each returns null if it is cancelled.
 */
public final class ScriptPlugins {
    static final String UEMSC = "Native uEMSC";
    static final String OUTCOMES = "Native outcome probabilities";
    static final String SPECIFICATION = "Native specification probability";
    static final String COMPLIANCE = "Native ProbDeclare compliance";
    static final String LOG = "Event log";
    static final String NET = "Stochastic labelled Petri net";
    static final String AUTHOR = "The slpn-native authors";

    /** ProM makes an instance to call a plug-in on. */
    public ScriptPlugins() {}

    /** Returns uEMSC and the other measures, with events classified by {@code concept:name}. */
    @Plugin(
            name = UEMSC,
            level = PluginLevel.Regular,
            parameterLabels = {LOG, NET},
            returnLabels = {"Stochastic conformance"},
            returnTypes = {ConformanceResult.class})
    public ConformanceResult conformance(PluginContext context, XLog log, StochasticLabelledPetriNet net) {
        return conformance(context, log, net, Classifiers.ofKeys(Classifiers.NAME));
    }

    /** Returns uEMSC and the other measures. */
    @Plugin(
            name = UEMSC,
            level = PluginLevel.Regular,
            parameterLabels = {LOG, NET, "Classifier"},
            returnLabels = {"Stochastic conformance"},
            returnTypes = {ConformanceResult.class})
    public ConformanceResult conformance(
            PluginContext context, XLog log, StochasticLabelledPetriNet net, XEventClassifier classifier) {
        return conformance(context, log, net, Classifiers.of(classifier));
    }

    static ConformanceResult conformance(
            PluginContext context, XLog log, StochasticLabelledPetriNet net, Function<XEvent, String> classify) {
        return PluginRun.of(
                context,
                options -> LogConverter.convert(log, classify, context.getProgress()::isCancelled)
                        .map(converted -> {
                            try (EventLog variants = converted;
                                    Net model = NetConverter.convert(
                                            net, EscapedLabels.matching(variants.getActivities()))) {
                                return Slpn.conformance(model, variants, options);
                            }
                        })
                        .orElse(null),
                ConformanceResult::getWarnings);
    }

    /** Returns the probability of each final marking. It asks nothing, so the desktop program offers it too. */
    @Plugin(
            name = OUTCOMES,
            level = PluginLevel.Regular,
            parameterLabels = {NET},
            returnLabels = {"Outcome probabilities"},
            returnTypes = {Outcomes.class},
            keywords = {"stochastic", "livelock"},
            help = "The probability that a run of a stochastic labelled Petri net ends in each final marking, or"
                    + " never ends.")
    @UITopiaVariant(affiliation = "slpn-native", author = AUTHOR, email = "")
    public Outcomes outcomes(PluginContext context, StochasticLabelledPetriNet net) {
        try (Net model = ProMAdapters.toNet(net)) {
            return PluginRun.of(context, options -> Slpn.outcomes(model, options), Outcomes::getWarnings);
        }
    }

    /**
     * Returns the probability of a specification. The language is "ltl", "declare" or "regex", or "dfa"
     * with a file's name.
     */
    @Plugin(
            name = SPECIFICATION,
            level = PluginLevel.Regular,
            parameterLabels = {NET, "Language", "Specification"},
            returnLabels = {"Specification probability"},
            returnTypes = {Probability.class})
    public Probability specification(
            PluginContext context, StochasticLabelledPetriNet net, String language, String text) {
        return PluginRun.of(
                context,
                options -> {
                    try (Specification specification = Language.named(language).compile(text, options);
                            Net model = ProMAdapters.toNet(net)) {
                        return Slpn.specificationProbability(model, specification, options);
                    }
                },
                Probability::getWarnings);
    }

    /** Checks a net against a Declare or ProbDeclare file. */
    @Plugin(
            name = COMPLIANCE,
            level = PluginLevel.Regular,
            parameterLabels = {NET, "Declare file"},
            returnLabels = {"ProbDeclare compliance"},
            returnTypes = {ComplianceResult.class})
    public ComplianceResult compliance(PluginContext context, StochasticLabelledPetriNet net, String file) {
        return PluginRun.of(
                context,
                options -> {
                    try (DeclareModel constraints =
                                    DeclareModel.read(Paths.get(file), ReadOptions.defaults(), options);
                            Net model = ProMAdapters.toNet(net)) {
                        return Slpn.compliance(model, constraints, options);
                    }
                },
                ComplianceResult::getWarnings);
    }
}
