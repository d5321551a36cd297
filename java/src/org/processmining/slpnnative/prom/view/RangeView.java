package org.processmining.slpnnative.prom.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.ProbabilityRange;
import org.processmining.slpnnative.Robustness;

/** The ranges under uncertain weights, and the weights at the ends of the selected one. */
final class RangeView {
    private RangeView() {}

    static JComponent of(RangeTable result) {
        return result.plainAnswer()
                .map(answer -> Style.page(
                        "The effect of uncertain weights is not known. With unchanged weights:",
                        result.getWarningMessages(),
                        answer))
                .orElseGet(() -> ofRanges(result));
    }

    private static JComponent ofRanges(RangeTable result) {
        Map<String, ProbabilityRange> ranges = result.getRanges();
        List<String> subjects = new ArrayList<>(ranges.keySet());
        TableBuilder<String> builder = new TableBuilder<>(subjects);
        if (!result.getVerdicts().isEmpty()) {
            Function<String, Robustness> verdict = result.getVerdicts()::get;
            builder.word("Verdict", own -> verdict.apply(own).ordinal(), own -> verdict.apply(own)
                    .name()
                    .toLowerCase(Locale.ROOT));
        }
        boolean isTight = ranges.values().stream()
                .allMatch(own -> Numbers.number(own.getOuter()).equals(Numbers.number(own.getReached())));
        if (!isTight) {
            builder.number("Never below", own -> ranges.get(own).getOuter().getLower());
        }
        builder.number("As low as", own -> ranges.get(own).getReached().getLower());
        builder.number("As high as", own -> ranges.get(own).getReached().getUpper());
        if (!isTight) {
            builder.number("Never above", own -> ranges.get(own).getOuter().getUpper());
        }
        Table<String> table = builder.text("Probability of", own -> own).build();
        JPanel weights = Style.panel();
        table.onSelect(subject -> {
            weights.removeAll();
            weights.add(weightsOf(ranges.get(subject), result.transitionNames()));
            weights.revalidate();
        });
        table.select(subjects.get(0));
        String caption =
                "How far each probability can move if the weights are off by as much as you allowed. This is the worst"
                        + " case, and no confidence interval."
                        + (isTight
                                ? ""
                                : " Some weights give the two inner values, and none can go beyond the two outer"
                                        + " ones.");
        JPanel tables = Style.stacked(table.captioned(caption, "ranges"), weights);
        boolean isOneProbability = subjects.size() == 1 && result.getVerdicts().isEmpty();
        String headline = isOneProbability
                ? "Probability " + Numbers.number(ranges.get(subjects.get(0)).getOuter())
                : "Under uncertain weights";
        return Style.page(headline, result.getWarningMessages(), tables);
    }

    private static JComponent weightsOf(ProbabilityRange range, List<String> names) {
        double[] lowest = range.getLowestWeights();
        double[] highest = range.getHighestWeights();
        return TableBuilder.ofIndices(IntStream.range(0, names.size()).filter(index -> lowest[index] != highest[index]))
                .number("For the lowest", index -> lowest[index])
                .number("For the highest", index -> highest[index])
                .text("Weight of", names::get)
                .build()
                .captioned("The weights that give the selected row its lowest and highest probability.", "weights");
    }
}
