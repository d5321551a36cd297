package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Significance;

/** The answer with its two measures, beside the activities. uEMSC is there at once, and the rest fills in. */
final class SummaryTab {
    private static final int MEASURES_WIDTH = 470;
    private static final float MEASURE_SIZE = 16;
    private static final String MADE_FROM_LOG =
            "The net was made from this log, so it may be less true to other cases of the process.";

    private final JTextArea words = Style.heading("", 18);
    private final JTextArea reason = Style.text("", Style.INK);
    private Activities activities;
    private Significance chance;

    private SummaryTab() {
        showAnswer();
    }

    static JComponent of(Findings findings) {
        return new SummaryTab().content(findings);
    }

    private JComponent content(Findings findings) {
        Pending<Activities> chart =
                new Pending<>("Working out how often the net does each activity", findings.activities, found -> {
                    activities = found;
                    showAnswer();
                    return ActivityChart.of(found);
                });
        Pending<Significance> yardstick =
                new Pending<>("Working out what a right net would score", findings.chance, found -> {
                    chance = found;
                    showAnswer();
                    return Style.text(yardstick(found), Style.INK);
                });
        Pending<EmscResult> emsc = new Pending<>(
                "Working out EMSC",
                findings.emsc,
                found -> Style.below(
                        Style.heading(EmscPanel.headline(found), MEASURE_SIZE),
                        Style.text(EmscPanel.explanation(found), Style.MUTED)));
        JPanel answer = Style.below(words, reason);
        if (CaseLog.isSourceOfNet(findings.result)) {
            answer.add(Style.text(MADE_FROM_LOG, Style.MUTED), BorderLayout.SOUTH);
        }
        JPanel measures = new TextColumn(
                answer, uemsc(findings.result, yardstick), emsc, Style.warnings(findings.result.getWarningMessages()));
        JScrollPane left = Style.scrolling(measures);
        left.setBorder(null);
        left.setPreferredSize(new Dimension(MEASURES_WIDTH, 0));
        JPanel both = Style.panel();
        both.add(left, BorderLayout.WEST);
        both.add(chart, BorderLayout.CENTER);
        Stream.of(chart, yardstick, emsc).forEach(Pending::start);
        return both;
    }

    private void showAnswer() {
        Map.Entry<String, String> judgement = PluginSupport.judge(activities, chance);
        words.setText(judgement.getKey());
        reason.setText(judgement.getValue());
    }

    private static JComponent uemsc(ConformanceResult result, JComponent yardstick) {
        String value =
                Numbers.range(result.getBounds().getLower(), result.getBounds().getUpper());
        OptionalDouble before = result.getUemscBeforeFitting();
        String meaning =
                "Unit earth movers' conformance: the share of the log's cases that the net matches exactly, and often"
                        + " enough. From 0 to 1; higher is better."
                        + (before.isPresent()
                                ? " With the weights before fitting it was " + Numbers.brief(before.getAsDouble()) + "."
                                : "");
        JPanel details = Style.below(Style.text(meaning, Style.MUTED), yardstick);
        result.getLoss().ifPresent(loss -> details.add(new LossBar(loss), BorderLayout.SOUTH));
        return Style.below(Style.heading("uEMSC " + value, MEASURE_SIZE), details);
    }

    private static String yardstick(Significance found) {
        double[] scores = found.getScores();
        String typical = Numbers.brief(found.getTypical());
        return "If this net were right, it would score about " + typical
                + ("1".equals(typical) ? "." : ", not 1, since a log is only a sample.")
                + " That is its score on " + scores.length
                + " logs of the same size that were simulated from it ("
                + Numbers.range(scores[0], scores[scores.length - 1]) + "). "
                + (found.isSignificant()
                        ? "This log scores lower than chance explains."
                        : "Chance can explain this log's score.");
    }
}
