package org.processmining.slpnnative.prom.view;

import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import javax.swing.JComponent;
import org.processmining.contexts.uitopia.annotations.Visualizer;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.framework.plugin.annotations.Plugin;
import org.processmining.framework.plugin.annotations.PluginLevel;
import org.processmining.slpnnative.Bounds;
import org.processmining.slpnnative.CaseDuration;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.Estimate;
import org.processmining.slpnnative.LastActivities;
import org.processmining.slpnnative.LikeliestTraces;
import org.processmining.slpnnative.LogShare;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Outcomes;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Probability;
import org.processmining.slpnnative.Simulated;

/** The visualisers. Their context only serves to add a log to the workspace, so outside ProM it may be null. */
public final class ResultViews {
    /** A result compares by identity. */
    private static final Map<Object, String> QUESTIONS = Collections.synchronizedMap(new WeakHashMap<>());

    /** ProM makes an instance to call a plug-in on. */
    public ResultViews() {}

    /** Shows whether the net behaves like the log, and where it does not. */
    @Plugin(
            name = "Stochastic conformance view",
            level = PluginLevel.Regular,
            parameterLabels = {"Stochastic conformance"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent conformance(PluginContext context, ConformanceResult result) {
        return ConformanceView.of(context, result);
    }

    /** Draws a net, of which the supplier opens a copy each time. */
    public static JComponent ofNet(Supplier<Net> opening) {
        Pending<NetTab> drawing = NetTab.of(opening);
        drawing.start();
        try (Net net = opening.get()) {
            return Style.page(
                    "The net, with " + Style.count(net.getLabels().size(), "transition"),
                    net.getWarningMessages(),
                    drawing);
        }
    }

    /** Has the view of an answer show its question in these words, and returns that answer. It may be null. */
    public static <T> T asked(String words, T answer) {
        if (answer != null) {
            QUESTIONS.put(answer, words);
        }
        return answer;
    }

    /** An answer's headline has its question, with any condition, and says if the log contradicts it. */
    static String headline(Object answer, String value, boolean isBeyondChance) {
        String question = QUESTIONS.containsKey(answer) ? QUESTIONS.get(answer) + "\n" : "";
        return question + value + (isBeyondChance ? "\nThe net is wrong here, so go by the log." : "");
    }

    /** Shows how long a case takes, and what it waits for. */
    @Plugin(
            name = "Case duration view",
            level = PluginLevel.Regular,
            parameterLabels = {"Case duration"},
            returnLabels = {"View"},
            returnTypes = {JComponent.class})
    @Visualizer
    public JComponent duration(PluginContext context, CaseDuration result) {
        return DurationView.of(result);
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
        JComponent body = Style.captioned(
                EmscPanel.explanation(found) + verdict,
                EmscPanel.tables(found, result.names.get(0), result.names.get(1), false));
        JComponent all = result.getChanges()
                .map(changes -> ChangesTab.beside(body, changes, result.names))
                .orElse(body);
        return Style.page(
                EmscPanel.headline(found) + " between " + String.join(" and ", result.names),
                found.getWarningMessages(),
                all);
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
        result.getStuckMarking()
                .ifPresent(marking ->
                        rows.add(new SimpleEntry<>("stuck, for example in " + marking, result.getStuckProbability())));
        if (!result.isExact()) {
            rows.add(new SimpleEntry<>("undecided", result.getUndecided()));
        }
        Table<Map.Entry<String, Double>> table = new TableBuilder<>(rows)
                .bar("Probability", Map.Entry::getValue)
                .text("Places with tokens at the end", Map.Entry::getKey)
                .build();
        int count = result.getProbabilities().size();
        List<String> faults = new ArrayList<>();
        result.getLivelockMarking()
                .ifPresent(any -> faults.add(
                        "With probability " + Numbers.number(result.getLivelockProbability()) + " a run never ends."));
        result.getStuckMarking()
                .ifPresent(any -> faults.add("With probability " + Numbers.number(result.getStuckProbability())
                        + " a run gets stuck outside the final markings."));
        String livelock = faults.isEmpty() ? "Every run ends." : String.join(" ", faults);
        String certainty = result.isExact()
                ? livelock
                : "The net has too many markings to follow every run. Each probability is a lower bound, and the"
                        + " undecided runs may end in any way, or never.";
        JComponent markings = table.captioned(
                "An outcome is where the tokens are when a run of the net ends. " + certainty, "outcomes");
        return Style.page(
                Style.count(count, "outcome"),
                result.getWarningMessages(),
                result.getLastActivities()
                        .<JComponent>map(own -> Style.stacked(markings, lastActivities(own.getRows())))
                        .orElse(markings));
    }

    private static JComponent lastActivities(List<LastActivities.Row> rows) {
        return new TableBuilder<>(rows)
                .bar("Probability", row -> row.getProbability().getValue())
                .logShare(LastActivities.Row::getLogShare)
                .text("Last activity", row -> row.getActivity().orElse(Traces.EMPTY))
                .build()
                .captioned(
                        "One outcome does not tell cases apart, but their last activity does."
                                + LogShares.summary(rows.stream().map(LastActivities.Row::getLogShare)),
                        "last-activities");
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

        if (result.getLogShare().filter(own -> !own.isBesideNet()).isPresent()) {
            String counted =
                    "The cases that satisfy " + result.getSubject() + "." + LogShares.verdict(result.getLogShare());
            return Style.page(
                    headline(result, Numbers.finePercent(result.getValue()) + " of the cases", false),
                    result.getWarningMessages(),
                    Style.text(counted, Style.INK));
        }
        String inLog = result.getLogShare()
                .map(own -> " in the net, and " + Numbers.number(own.getShare()) + " in the log")
                .orElse("");
        Table<Probability> table = new TableBuilder<>(Collections.singletonList(result))
                .probability(Probability::getBounds, Probability::isExact)
                .logShare(Probability::getLogShare)
                .text("Specification", Probability::getSubject)
                .build();
        return Style.page(
                headline(
                        result,
                        "Probability " + shown(result) + inLog,
                        result.getLogShare().filter(LogShare::isBeyondChance).isPresent()),
                result.getWarningMessages(),
                table.captioned(
                        "The share of the net's cases that satisfy the specification. " + exactness(result)
                                + LogShares.verdict(result.getLogShare()),
                        "probability"));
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
        Table<String> table = new TableBuilder<>(new ArrayList<>(all.keySet()))
                .bar("Estimate", own -> all.get(own).getEstimate())
                .number("From", own -> all.get(own).getConfidenceLower())
                .number("To", own -> all.get(own).getConfidenceUpper())
                .logShare(own -> all.get(own).getLogShare())
                .text("Probability of", own -> own)
                .build();
        Simulated any = all.values().iterator().next();
        String caption = "These values are estimates. With " + Numbers.finePercent(any.getConfidence())
                + " confidence, a true value is between \"From\" and \"To\"."
                + LogShares.summary(all.values().stream().map(Simulated::getLogShare));
        return Style.page(
                "Estimated from " + Style.count(any.getRuns(), "random run"),
                result.getWarningMessages(),
                table.captioned(caption, "estimates"));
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
        return LikeliestView.of(result);
    }

    /** One number only if the bounds agree on all of its digits. */
    private static String shown(Probability result) {
        Bounds bounds = result.getBounds();
        if (Double.isNaN(result.getLog10())) {
            return "at most " + Numbers.number(bounds.getUpper());
        }
        boolean isOneNumber =
                result.isExact() || Numbers.number(bounds.getLower()).equals(Numbers.number(bounds.getUpper()));
        return isOneNumber ? Numbers.fromLogarithm(result.getLog10()) : Numbers.number(bounds);
    }

    private static String exactness(Estimate estimate) {
        return estimate.isExact()
                ? "It is computed exactly, and not estimated."
                : "The net has too many markings for an exact value, but the true one is within these bounds.";
    }
}
