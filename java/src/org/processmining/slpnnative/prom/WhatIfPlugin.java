package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.framework.plugin.annotations.PluginVariant;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.prom.view.Advice;
import org.processmining.slpnnative.prom.view.WeightEditor;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** Makes a copy of a net with other weights, which can be asked what the process would then do. */
@Plugin(
        name = Advice.WHAT_IF_PLUGIN,
        level = PluginLevel.Regular,
        icon = Credits.ICON,
        parameterLabels = {Credits.SLPN, "Transition", "Weight"},
        returnLabels = {"Net with other weights"},
        returnTypes = {StochasticLabelledPetriNetSimpleWeights.class},
        keywords = {"stochastic", "what if", "weights", "edit"},
        help = "Type other weights into a table, and get a new net to put questions to.")
public final class WhatIfPlugin {
    /** ProM makes an instance to call a plug-in on. */
    public WhatIfPlugin() {}

    /** Sets the weight of the transitions with this label, or of one that is named like {@code #3}. */
    @PluginVariant(requiredParameterLabels = {0, 1, 2})
    public StochasticLabelledPetriNetSimpleWeights run(
            PluginContext context, StochasticLabelledPetriNet net, String transition, Double weight) {
        return change(context, NetSource.of(net), model -> model.withWeight(transition, weight));
    }

    /** Shows the table of weights. */
    @PluginVariant(requiredParameterLabels = {0})
    @UITopiaVariant(
            uiLabel = Advice.WHAT_IF_PLUGIN,
            affiliation = Credits.AFFILIATION,
            author = Credits.AUTHOR,
            email = Credits.IN_PLACE_OF_EMAIL)
    public StochasticLabelledPetriNetSimpleWeights ask(UIPluginContext context, StochasticLabelledPetriNet net) {
        NetSource source = NetSource.of(net);
        WeightEditor editor;
        try (Net model = source.open()) {
            ProMNets.requireHoldable(model);
            editor = new WeightEditor(model);
        }
        Form form = new Form(source);
        form.addTable(
                "Type a new weight beside any transition. Only the ratios between rivals matter.", editor.content());
        return form.ask(
                context,
                Advice.WHAT_IF_PLUGIN,
                () -> change(context, source, model -> PluginSupport.withChangedWeights(model, editor.weights())));
    }

    private static StochasticLabelledPetriNetSimpleWeights change(
            PluginContext context, NetSource net, UnaryOperator<Net> change) {
        List<Message> warnings = new ArrayList<>();
        return NetTasks.run(
                context,
                net,
                "With other weights",
                (model, options) -> {
                    try (Net changed = change.apply(model)) {
                        warnings.addAll(changed.getWarningMessages());
                        return ProMNets.convert(changed, warnings, null);
                    }
                },
                changed -> warnings);
    }
}
