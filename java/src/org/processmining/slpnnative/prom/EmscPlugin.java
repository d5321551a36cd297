package org.processmining.slpnnative.prom;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javax.swing.JTextField;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.framework.plugin.annotations.PluginVariant;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.TestOptions;
import org.processmining.slpnnative.prom.view.LogComparison;

/** Earth movers' conformance of two logs. That of a log and a net is part of the result of {@link UemscPlugin}. */
@Plugin(
        name = EmscPlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {"Log 1", "Log 2", "Classifier", "Shuffles"},
        returnLabels = {"Comparison of logs"},
        returnTypes = {LogComparison.class},
        keywords = {"stochastic", "conformance", "earth movers", "compare"},
        help = "How alike two logs are by earth movers' stochastic conformance, where they differ most, and whether"
                + " chance explains that.")
public final class EmscPlugin {
    static final String NAME = "Native EMSC of two logs";

    /** ProM makes an instance to call a plug-in on. */
    public EmscPlugin() {}

    /** Compares two logs by their events' names. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    public LogComparison run(PluginContext context, XLog first, XLog second) {
        return compare(context, first, second, Classifiers.ofKeys(Classifiers.NAME), 0);
    }

    /** Compares two logs under a classifier, and shuffles their cases so often to test the result. */
    @PluginVariant(requiredParameterLabels = {0, 1, 2, 3})
    public LogComparison run(
            PluginContext context, XLog first, XLog second, XEventClassifier classifier, Integer shuffles) {
        return compare(context, first, second, Classifiers.of(classifier), shuffles);
    }

    /** Asks for the classifier and the test. */
    @PluginVariant(requiredParameterLabels = {0, 1})
    @UITopiaVariant(affiliation = Credits.AFFILIATION, author = Credits.AUTHOR, email = Credits.IN_PLACE_OF_EMAIL)
    public LogComparison ask(UIPluginContext context, XLog first, XLog second) {
        ClassifierForm form = new ClassifierForm(first);
        JTextField shuffles = form.addField(
                "To test whether chance explains the result, shuffle the cases this often (0 for no test)", "99");
        return form.ask(context, NAME, () -> {
            String logs = Workspace.nameOf(context, first) + " and " + Workspace.nameOf(context, second);
            Workspace.name(context, 0, "EMSC: " + logs + form.chosen().ifUnusual());
            long repeats = Form.wholeNumber(shuffles.getText(), "the number of shuffles");
            return compare(context, first, second, form.chosen().classifier(), repeats);
        });
    }

    private static LogComparison compare(
            PluginContext context, XLog first, XLog second, Function<XEvent, String> classifier, long shuffles) {
        BooleanSupplier isCancelled = context.getProgress()::isCancelled;
        String firstName = Workspace.wholeNameOf(context, first).orElse("log 1");
        String secondName = Workspace.wholeNameOf(context, second).orElse("log 2");
        return PluginRun.of(
                context,
                options -> {
                    try (EventLog one = LogConverter.convert(first, classifier, isCancelled);
                            EventLog other = LogConverter.convert(second, classifier, isCancelled)) {
                        EmscResult found = Slpn.emsc(one, other, options);
                        TestOptions testing = TestOptions.ofRepeats(shuffles);
                        return new LogComparison(
                                        found,
                                        shuffles == 0 ? null : Slpn.testEmsc(one, other, testing, options),
                                        Slpn.logChanges(one, other, options))
                                .withNames(firstName, secondName);
                    }
                },
                result -> result.getEmsc().getWarningMessages());
    }
}
