package org.processmining.slpnnative.prom.view;

import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.swing.JComponent;
import javax.swing.JTable;
import org.processmining.contexts.uitopia.annotations.Visualizer;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.Outcomes;
import org.processmining.slpnnative.Probability;

/** The visualisers. They do not use their context, so outside ProM it may be null. */
public final class ResultViews {
    /** ProM makes an instance to call a plug-in on. */
    public ResultViews() {}

    /** Shows the measures, a plot of log against net probability, and the variants. */
    @Plugin(
            name = "Stochastic conformance view",
            level = PluginLevel.Regular,
            parameterLabels = {"Stochastic conformance"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent conformance(PluginContext context, ConformanceResult result) {
        return ConformanceView.of(result);
    }

    /** Shows each final marking with a bar. */
    @Plugin(
            name = "Outcome probabilities view",
            level = PluginLevel.Regular,
            parameterLabels = {"Outcome probabilities"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent outcomes(PluginContext context, Outcomes result) {
        List<Map.Entry<String, Double>> rows = new ArrayList<>();
        result.getProbabilities()
                .forEach((marking, probability) -> rows.add(new SimpleEntry<>(marking.toString(), probability)));
        result.getLivelockMarking()
                .ifPresent(marking -> rows.add(
                        new SimpleEntry<>("livelock, for example in " + marking, result.getLivelockProbability())));
        if (!result.isExact()) {
            rows.add(new SimpleEntry<>("undecided", result.getUndecided()));
        }
        JTable table = new TableBuilder<>(rows)
                .bar("Probability", Map.Entry::getValue)
                .text("Final marking", Map.Entry::getKey)
                .build();
        int count = result.getProbabilities().size();
        String livelock = result.getLivelockMarking().isPresent()
                ? "With probability " + Style.number(result.getLivelockProbability()) + " a run never ends."
                : "Every run ends.";
        return Style.page(
                count + (count == 1 ? " outcome" : " outcomes"),
                result.isExact()
                        ? livelock
                        : "The net has too many markings. Each probability is a lower bound, and the undecided mass"
                                + " may belong to any outcome or to livelock.",
                result.getWarnings(),
                Style.scrolling(table));
    }

    /** Shows a probability with what it is the probability of. */
    @Plugin(
            name = "Specification probability view",
            level = PluginLevel.Regular,
            parameterLabels = {"Specification probability"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent probability(PluginContext context, Probability result) {
        JTable table = new TableBuilder<>(Collections.singletonList(result))
                .bar("Probability", Probability::getValue)
                .text("Specification", Probability::getSubject)
                .build();
        return Style.page(
                "Probability " + Style.fromLogarithm(result.getLog10()),
                Style.exactness(result),
                result.getWarnings(),
                Style.scrolling(table));
    }

    /** Shows each constraint's verdict and each scenario with a bar. */
    @Plugin(
            name = "ProbDeclare compliance view",
            level = PluginLevel.Regular,
            parameterLabels = {"ProbDeclare compliance"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent compliance(PluginContext context, ComplianceResult result) {
        return ComplianceView.of(result);
    }
}
