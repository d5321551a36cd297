package org.processmining.slpnnative.prom.view;

import java.awt.GridLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import org.processmining.slpnnative.ProbabilityRange;
import org.processmining.slpnnative.Robustness;

/** The ranges under uncertain weights, and the weights at the ends of the selected one. */
final class RangeView {
    private RangeView() {}

    static JComponent of(RangeTable result) {
        Map<String, ProbabilityRange> ranges = result.getRanges();
        List<String> subjects = new ArrayList<>(ranges.keySet());
        TableBuilder<String> builder = new TableBuilder<>(subjects);
        if (!result.getVerdicts().isEmpty()) {
            Function<String, Robustness> verdict = result.getVerdicts()::get;
            builder.number("Verdict", own -> verdict.apply(own).ordinal(), own -> verdict.apply(own)
                    .name()
                    .toLowerCase(Locale.ROOT));
        }
        builder.number("Never below", own -> ranges.get(own).getOuter().getLower());
        builder.number("As low as", own -> ranges.get(own).getReached().getLower());
        builder.number("As high as", own -> ranges.get(own).getReached().getUpper());
        builder.number("Never above", own -> ranges.get(own).getOuter().getUpper());
        JTable table = builder.text("Probability of", own -> own).build();
        JScrollPane weights = Style.scrolling(Style.panel());
        table.getSelectionModel().addListSelectionListener(event -> {
            int row = table.convertRowIndexToModel(Math.max(0, table.getSelectedRow()));
            weights.setViewportView(weightsOf(ranges.get(subjects.get(row)), result.labels()));
        });
        table.setRowSelectionInterval(0, 0);
        JPanel tables = Style.panel();
        tables.setLayout(new GridLayout(0, 1, 0, Style.GAP));
        tables.add(Style.scrolling(table));
        tables.add(weights);
        boolean isOneProbability = subjects.size() == 1 && result.getVerdicts().isEmpty();
        String headline = isOneProbability
                ? "Probability " + Style.number(ranges.get(subjects.get(0)).getOuter())
                : "Under uncertain weights";
        return Style.page(
                headline,
                "No weights in the intervals go beyond the outer two values. The weights below reach the inner two.",
                result.getWarnings(),
                tables);
    }

    private static JTable weightsOf(ProbabilityRange range, List<String> labels) {
        double[] lowest = range.getLowestWeights();
        double[] highest = range.getHighestWeights();
        TableBuilder<Integer> builder = new TableBuilder<>(IntStream.range(0, labels.size())
                .filter(index -> lowest[index] != highest[index])
                .boxed()
                .collect(Collectors.toList()));
        builder.number("At the low", index -> lowest[index]);
        builder.number("At the high", index -> highest[index]);
        return builder.text("Weight of", index -> Style.transition(labels.get(index), index))
                .build();
    }
}
