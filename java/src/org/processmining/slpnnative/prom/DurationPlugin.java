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
import org.processmining.slpnnative.CaseDuration;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Specification;
import org.processmining.slpnnative.prom.view.ResultViews;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/** The mean duration of a case. A script gives a condition in LTLf, or a blank one for all cases. */
@Plugin(
        name = DurationPlugin.NAME,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {Credits.SLPN, Credits.PETRI_NET, Credits.MARKING, Credits.ACCEPTING_NET, "Condition"},
        returnLabels = {"Case duration"},
        returnTypes = {CaseDuration.class},
        keywords = {"stochastic", "time", "throughput", "performance"},
        help = "How long a case takes on average, and where that time is spent, for a net that has waits or rates.")
public final class DurationPlugin {
    static final String NAME = "Native case duration";

    /** ProM makes an instance to call a plug-in on. */
    public DurationPlugin() {}

    /** Takes a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0, 4})
    public CaseDuration run(PluginContext context, StochasticLabelledPetriNet net, String condition) {
        return duration(context, NetSource.of(net), Language.LTL, condition);
    }

    /** Takes a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1, 4})
    public CaseDuration run(PluginContext context, PetrinetGraph net, String condition) {
        return duration(context, GraphConverter.sourceOf(context, net), Language.LTL, condition);
    }

    /** Takes a net and a marking. */
    @PluginVariant(requiredParameterLabels = {1, 2, 4})
    public CaseDuration run(PluginContext context, PetrinetGraph net, Marking initial, String condition) {
        return duration(context, GraphConverter.sourceOf(net, initial), Language.LTL, condition);
    }

    /** Takes an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3, 4})
    public CaseDuration run(PluginContext context, AcceptingPetriNet net, String condition) {
        return duration(context, GraphConverter.sourceOf(net), Language.LTL, condition);
    }

    /** Asks for any condition on a stochastic labelled Petri net. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_SLPN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public CaseDuration ask(UIPluginContext context, StochasticLabelledPetriNet net) {
        return askCondition(context, NetSource.of(net));
    }

    /** Asks for any condition on a net with its connected marking. */
    @PluginVariant(requiredParameterLabels = {1})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_PETRI_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public CaseDuration ask(UIPluginContext context, PetrinetGraph net) {
        return askCondition(context, MarkingForm.sourceOf(context, net));
    }

    /** Asks for any condition on an accepting Petri net. */
    @PluginVariant(requiredParameterLabels = {3})
    @UITopiaVariant(
            uiLabel = NAME + Credits.OF_ACCEPTING_NET,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public CaseDuration ask(UIPluginContext context, AcceptingPetriNet net) {
        return askCondition(context, GraphConverter.sourceOf(net));
    }

    private static CaseDuration askCondition(UIPluginContext context, NetSource net) {
        Form form = new Form(net);
        QuestionFields asked = new QuestionFields(form).withCondition();
        return form.ask(context, NAME, () -> {
            Workspace.name(context, 0, "Duration" + asked.conditionWords() + ": " + Workspace.nameOf(context, net));
            CaseDuration answer = duration(context, form.net(), Language.named(asked.kind()), asked.condition());
            return ResultViews.asked("How long does a case take" + asked.conditionWords() + "?", answer);
        });
    }

    private static CaseDuration duration(PluginContext context, NetSource net, Language language, String condition) {

        return PluginRun.of(
                context,
                options -> {
                    try (Net model = net.openWithCases(options);
                            Specification cases = language.compileIfAny(condition, options)) {
                        Options asked = NetTasks.forReading(context, options);
                        return cases == null ? Slpn.duration(model, asked) : Slpn.duration(model, cases, asked);
                    }
                },
                CaseDuration::getWarningMessages);
    }
}
