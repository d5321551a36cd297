package org.processmining.slpnnative.prom;

import javax.swing.JComponent;
import org.processmining.contexts.uitopia.annotations.Visualizer;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.slpnnative.prom.view.ResultViews;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** Draws ProM's own stochastic labelled Petri net. */
public final class NetVisualiser {
    /** ProM makes an instance to call a plug-in on. */
    public NetVisualiser() {}

    /** ProM opens the view whose name comes first, and its own starts with "Stochastic". */
    @Plugin(
            name = "Native net view",
            level = PluginLevel.Regular,
            parameterLabels = {Credits.SLPN},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent net(PluginContext context, StochasticLabelledPetriNetSimpleWeights net) {
        return ResultViews.ofNet(() -> NetConverter.copy(net));
    }
}
