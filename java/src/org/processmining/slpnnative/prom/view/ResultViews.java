package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTable;
import javax.swing.JTextArea;
import org.processmining.contexts.uitopia.annotations.Visualizer;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.LikeliestTraces;
import org.processmining.slpnnative.Outcomes;
import org.processmining.slpnnative.Probability;
import org.processmining.slpnnative.RankedTrace;
import org.processmining.slpnnative.Simulated;

/** The visualisers. They do not use their context, so outside ProM it may be null. */
public final class ResultViews {
    /** A bound that is shown with four digits or more stays one. */
    private static final double ROUNDING_UP = 1.0005;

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

    /** Shows the EMSC of two logs, and where they differ most. */
    @Plugin(
            name = "Comparison of logs view",
            level = PluginLevel.Regular,
            parameterLabels = {"Comparison of logs"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent comparison(PluginContext context, LogComparison result) {
        EmscResult found = result.getEmsc();
        String verdict = result.getSignificance()
                .map(tested -> "\n" + tested.getVerdict())
                .orElse("");
        return Style.page(
                EmscPanel.headline(found),
                EmscPanel.explanation(found) + verdict,
                found.getWarnings(),
                EmscPanel.tables(found, "log 1", "log 2"));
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
                "Probability "
                        + (Double.isNaN(result.getLog10())
                                ? "at most " + Style.number(result.getBounds().getUpper())
                                : Style.fromLogarithm(result.getLog10())),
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

    /** Shows each range, and the weights that reach its ends. */
    @Plugin(
            name = "Probability ranges view",
            level = PluginLevel.Regular,
            parameterLabels = {"Probability ranges"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent ranges(PluginContext context, RangeTable result) {
        return RangeView.of(result);
    }

    /** Shows each estimate with its confidence interval. */
    @Plugin(
            name = "Estimates view",
            level = PluginLevel.Regular,
            parameterLabels = {"Estimates"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent estimates(PluginContext context, EstimateTable result) {
        Map<String, Simulated> all = result.getEstimates();
        JTable table = new TableBuilder<>(new ArrayList<>(all.keySet()))
                .bar("Estimate", own -> all.get(own).getEstimate())
                .number("From", own -> all.get(own).getConfidenceLower())
                .number("To", own -> all.get(own).getConfidenceUpper())
                .text("Probability of", own -> own)
                .build();
        Simulated any = all.values().iterator().next();
        return Style.page(
                "Estimated from " + any.getRuns() + " random runs",
                "These values are not computed. Each interval has a confidence of "
                        + Style.number(100 * any.getConfidence()) + "%.",
                result.getWarnings(),
                Style.scrolling(table));
    }

    /** Shows each trace with a bar, and all of the selected one. */
    @Plugin(
            name = "Likeliest traces view",
            level = PluginLevel.Regular,
            parameterLabels = {"Likeliest traces"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent likeliest(PluginContext context, LikeliestTraces result) {
        List<RankedTrace> traces = result.getTraces();
        JTable table = new TableBuilder<>(traces)
                .relativeBar("Probability", RankedTrace::getProbability)
                .count("Events", own -> own.getTrace().size())
                .text("Trace", own -> String.join(", ", own.getTrace()))
                .build();
        JTextArea whole = Style.text("Select a trace to see all of it.", Style.INK);
        whole.setRows(4);
        table.getSelectionModel().addListSelectionListener(event -> {
            RankedTrace selected = traces.get(table.convertRowIndexToModel(Math.max(0, table.getSelectedRow())));
            whole.setText(String.join(", ", selected.getTrace()));
        });
        JPanel body = Style.panel();
        body.add(Style.scrolling(table), BorderLayout.CENTER);
        body.add(Style.scrolling(whole), BorderLayout.SOUTH);
        String early = result.getLimit()
                .map(limit -> "The search ended early: " + limit)
                .orElse("");
        if (traces.isEmpty()) {
            String title = result.areAll() ? "The net has no trace" : "No trace is certain to be the likeliest";
            return Style.page(title, early, result.getWarnings(), Style.panel());
        }
        String rest = result.areAll() ? "The net has no other trace. " : "No other trace is likelier than the last. ";
        if (result.getLimit().isPresent()) {
            rest = "Of these, " + result.getCertain() + " are certain to be the likeliest. No other trace has more than "
                    + Style.number(result.getOthersAtMost() * ROUNDING_UP) + ". ";
        }
        String cover = traces.size() == 1 ? "1 trace covers " : traces.size() + " traces cover ";
        return Style.page(cover + Style.number(result.getCovered()), (rest + early).trim(), result.getWarnings(), body);
    }
}
