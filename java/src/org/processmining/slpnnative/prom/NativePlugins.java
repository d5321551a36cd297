package org.processmining.slpnnative.prom;

import java.nio.file.Paths;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JButton;
import javax.swing.JTextField;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIPluginContext;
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
 * The plug-ins. Those that take a {@code UIPluginContext} ask the user, and the others serve scripts,
 * where "Native uEMSC" is {@code native_uemsc(log, net)}. Each returns null if it is cancelled.
 */
// One class for both kinds: ProM remembers which classes had plug-ins, and after a run of its command line
// it would forget one that had only desktop plug-ins.
public final class NativePlugins {
    private static final String UEMSC = "Native uEMSC";
    private static final String OUTCOMES = "Native outcome probabilities";
    private static final String SPECIFICATION = "Native specification probability";
    private static final String COMPLIANCE = "Native ProbDeclare compliance";
    private static final String LOG = "Event log";
    private static final String NET = "Stochastic labelled Petri net";
    private static final String AUTHOR = "The slpn-native authors";

    /** ProM makes an instance to call a plug-in on. */
    public NativePlugins() {}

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

    private static ConformanceResult conformance(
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
            return PluginRun.of(
                    context, options -> Slpn.outcomes(model, options.withWideBounds(true)), Outcomes::getWarnings);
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

    /** Asks for the classifier, offering the one that best fits the net's labels. */
    @Plugin(
            name = UEMSC,
            level = PluginLevel.Regular,
            parameterLabels = {LOG, NET},
            returnLabels = {"Stochastic conformance"},
            returnTypes = {ConformanceResult.class},
            keywords = {"stochastic", "conformance", "earth movers", "entropic relevance"},
            help = "Unit earth movers' stochastic conformance of a log to a stochastic labelled Petri net, with"
                    + " Hellinger, chi-squared, Jensen-Shannon and entropic relevance, and the variants that"
                    + " differ most.")
    @UITopiaVariant(affiliation = "slpn-native", author = AUTHOR, email = "")
    public ConformanceResult conformance(UIPluginContext context, XLog log, StochasticLabelledPetriNet net) {
        ClassifierForm form = new ClassifierForm(ClassifierChoice.ranked(log, labels(net)));
        return form.ask(
                context,
                UEMSC,
                () -> conformance(context, log, net, form.chosen().classifier()));
    }

    /** Asks for a formula, a constraint, an expression or a DFA. */
    @Plugin(
            name = SPECIFICATION,
            level = PluginLevel.Regular,
            parameterLabels = {NET},
            returnLabels = {"Specification probability"},
            returnTypes = {Probability.class},
            keywords = {"stochastic", "LTL", "Declare"},
            help = "The probability that a trace of a stochastic labelled Petri net satisfies an LTLf formula, "
                    + "a Declare constraint, a regular expression or a DFA.")
    @UITopiaVariant(affiliation = "slpn-native", author = AUTHOR, email = "")
    public Probability specification(UIPluginContext context, StochasticLabelledPetriNet net) {
        SpecificationForm form = new SpecificationForm(labels(net));
        return form.ask(
                context,
                SPECIFICATION,
                () -> specification(context, net, form.language().name(), form.text()));
    }

    /** Asks for a Declare or ProbDeclare file. */
    @Plugin(
            name = COMPLIANCE,
            level = PluginLevel.Regular,
            parameterLabels = {NET},
            returnLabels = {"ProbDeclare compliance"},
            returnTypes = {ComplianceResult.class},
            keywords = {"stochastic", "Declare"},
            help = "Whether a stochastic labelled Petri net meets the constraints in a Declare or ProbDeclare file, "
                    + "and how far it is from that.")
    @UITopiaVariant(affiliation = "slpn-native", author = AUTHOR, email = "")
    public ComplianceResult compliance(UIPluginContext context, StochasticLabelledPetriNet net) {
        Form form = new Form();
        JTextField file = new JTextField();
        form.addRow(
                "Declare or ProbDeclare file, with lines such as Response[open, pay]; >= 0.05",
                Form.withBrowseButton(file, new JButton()));
        return form.ask(
                context,
                COMPLIANCE,
                () -> compliance(context, net, file.getText().trim()));
    }

    private static Set<String> labels(StochasticLabelledPetriNet net) {
        return IntStream.range(0, net.getNumberOfTransitions())
                .filter(transition -> !net.isTransitionSilent(transition))
                .mapToObj(net::getTransitionLabel)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
