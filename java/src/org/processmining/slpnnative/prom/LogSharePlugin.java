package org.processmining.slpnnative.prom;

import java.util.function.Function;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.framework.plugin.annotations.PluginVariant;
import org.processmining.slpnnative.Probability;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Specification;

/** Puts a specification to a log, without any net. */
@Plugin(
        name = LogSharePlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {Credits.LOG, "Language", "Specification", "Condition"},
        returnLabels = {"Share of the log"},
        returnTypes = {Probability.class},
        keywords = {"stochastic", "LTL", "Declare", "count"},
        help = "Counts the cases of a log that satisfy a formula, a Declare constraint or a regular expression.")
public final class LogSharePlugin {
    static final String NAME = "Native share of a log";

    /** ProM makes an instance to call a plug-in on. */
    public LogSharePlugin() {}

    /** Counts by the events' names. A blank condition is none. */
    @PluginVariant(requiredParameterLabels = {0, 1, 2, 3})
    public Probability run(PluginContext context, XLog log, String language, String text, String condition) {
        return count(context, log, Classifiers.ofKeys(Classifiers.NAME), Language.named(language), text, condition);
    }

    /** Asks for the classifier, the specification and any condition. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = NAME,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public Probability ask(UIPluginContext context, XLog log) {
        ClassifierForm form = new ClassifierForm(log);
        QuestionFields asked = form.addQuestionFields(log).withQuestion().withCondition();
        return form.ask(context, NAME, () -> {
            Language language = Language.named(asked.kind());
            Probability answer =
                    count(context, log, form.chosen().classifier(), language, asked.text(), asked.condition());
            return asked.named(context, answer, Workspace.nameOf(context, log));
        });
    }

    private static Probability count(
            PluginContext context,
            XLog log,
            Function<XEvent, String> classifier,
            Language language,
            String text,
            String condition) {
        return CountingTasks.run(
                context,
                log,
                classifier,
                "Share of " + text,
                (cases, options) -> {
                    try (Specification wanted = language.compile(text, options);
                            Specification given = language.compileIfAny(condition, options)) {
                        return given == null
                                ? Slpn.specificationShare(cases, wanted, options)
                                : Slpn.conditionalShare(cases, wanted, given, options);
                    }
                },
                Probability::getWarningMessages);
    }
}
