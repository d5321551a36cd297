package org.processmining.slpnnative.prom;

import java.nio.file.InvalidPathException;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JButton;
import javax.swing.JTextField;
import org.deckfour.uitopia.api.event.TaskListener;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.FileAccessException;
import org.processmining.slpnnative.InvalidInputException;
import org.processmining.slpnnative.LimitExceededException;
import org.processmining.slpnnative.LivelockException;
import org.processmining.slpnnative.Probability;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/** The plug-ins that ask the user something, for ProM's desktop program. Each returns null if it is cancelled. */
public final class DesktopPlugins {
    /** ProM makes an instance to call a plug-in on. */
    public DesktopPlugins() {}

    /** Asks for the classifier, offering the one that best fits the net's labels. */
    @Plugin(
            name = ScriptPlugins.UEMSC,
            level = PluginLevel.Regular,
            parameterLabels = {ScriptPlugins.LOG, ScriptPlugins.NET},
            returnLabels = {"Stochastic conformance"},
            returnTypes = {ConformanceResult.class},
            keywords = {"stochastic", "conformance", "earth movers", "entropic relevance"},
            help = "Unit earth movers' stochastic conformance of a log to a stochastic labelled Petri net, with"
                    + " Hellinger, chi-squared, Jensen-Shannon and entropic relevance, and the variants that"
                    + " differ most.")
    @UITopiaVariant(affiliation = "slpn-native", author = ScriptPlugins.AUTHOR, email = "")
    public ConformanceResult conformance(UIPluginContext context, XLog log, StochasticLabelledPetriNet net) {
        ClassifierForm form = new ClassifierForm(ClassifierChoice.ranked(log, labels(net)));
        return ask(
                context,
                ScriptPlugins.UEMSC,
                form,
                () -> ScriptPlugins.conformance(context, log, net, form.chosen().classifier()));
    }

    /** Asks for a formula, a constraint, an expression or a DFA. */
    @Plugin(
            name = ScriptPlugins.SPECIFICATION,
            level = PluginLevel.Regular,
            parameterLabels = {ScriptPlugins.NET},
            returnLabels = {"Specification probability"},
            returnTypes = {Probability.class},
            keywords = {"stochastic", "LTL", "Declare"},
            help = "The probability that a trace of a stochastic labelled Petri net satisfies an LTLf formula, "
                    + "a Declare constraint, a regular expression or a DFA.")
    @UITopiaVariant(affiliation = "slpn-native", author = ScriptPlugins.AUTHOR, email = "")
    public Probability specification(UIPluginContext context, StochasticLabelledPetriNet net) {
        SpecificationForm form = new SpecificationForm(labels(net));
        return ask(context, ScriptPlugins.SPECIFICATION, form, () -> new ScriptPlugins()
                .specification(context, net, form.language().name(), form.text()));
    }

    /** Asks for a Declare or ProbDeclare file. */
    @Plugin(
            name = ScriptPlugins.COMPLIANCE,
            level = PluginLevel.Regular,
            parameterLabels = {ScriptPlugins.NET},
            returnLabels = {"ProbDeclare compliance"},
            returnTypes = {ComplianceResult.class},
            keywords = {"stochastic", "Declare"},
            help = "Whether a stochastic labelled Petri net meets the constraints in a Declare or ProbDeclare file, "
                    + "and how far it is from that.")
    @UITopiaVariant(affiliation = "slpn-native", author = ScriptPlugins.AUTHOR, email = "")
    public ComplianceResult compliance(UIPluginContext context, StochasticLabelledPetriNet net) {
        Form form = new Form();
        JTextField file = new JTextField();
        form.addRow(
                "Declare or ProbDeclare file, with lines such as Response[open, pay]; >= 0.05",
                Form.withBrowseButton(file, new JButton()));
        return ask(context, ScriptPlugins.COMPLIANCE, form, () -> new ScriptPlugins()
                .compliance(context, net, file.getText().trim()));
    }

    /** Shows the form again with the message until the analysis accepts what is in it. */
    private static <T> T ask(UIPluginContext context, String title, Form form, Supplier<T> analysis) {
        while (context.showConfiguration(title, form) != TaskListener.InteractionResult.CANCEL) {
            try {
                return analysis.get();
            } catch (InvalidInputException
                    | FileAccessException
                    | LimitExceededException
                    | LivelockException
                    | InvalidPathException e) {
                form.showProblem(e.getMessage());
            }
        }
        return PluginRun.cancel(context);
    }

    private static Set<String> labels(StochasticLabelledPetriNet net) {
        return IntStream.range(0, net.getNumberOfTransitions())
                .filter(transition -> !net.isTransitionSilent(transition))
                .mapToObj(net::getTransitionLabel)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
