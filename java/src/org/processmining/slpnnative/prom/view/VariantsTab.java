package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JButton;
import javax.swing.JPanel;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Variant;

/** A plot and a table of the variants that share their selection, above the selected one's explanation. */
@SuppressWarnings("serial")
final class VariantsTab extends JPanel {
    private final transient List<Variant> variants;
    private final Table<Integer> table;

    VariantsTab(ConformanceResult result, Optional<Consumer<Variant>> showCases) {
        super(new BorderLayout(Style.GAP, Style.GAP / 2));
        setBackground(Color.WHITE);
        variants = new ArrayList<>(result.getVariants());
        variants.sort(Comparator.comparingDouble(Variant::getLostMass).reversed());
        table = table(variants, result.isExact());
        VariantPlot plot = new VariantPlot(variants, result.isExact(), table::select);
        VariantDetail detail = new VariantDetail(result);
        table.onSelect(row -> {
            plot.highlight(variants.get(row));
            detail.select(variants.get(row));
        });
        String caption = "The log has " + Style.count(variants.size(), "variant") + ", or sequences of events. The net"
                + " matches each up to the smaller of its"
                + " two shares, and the rest is its"
                + " shortfall. uEMSC is 1 minus all"
                + " shortfalls. Select a row to see its"
                + " whole trace.";
        JButton export = SaveButton.of("Export table", "variants", result::writeCsv, SaveButton.CSV);
        JButton cases = Style.button(
                "Show its cases", () -> table.selected().map(variants::get).ifPresent(showCases.get()));
        cases.setVisible(showCases.isPresent());
        JPanel right = Style.captioned(caption, Style.scrolling(table), cases, export);
        right.add(detail, BorderLayout.SOUTH);
        add(plot, BorderLayout.WEST);
        add(right, BorderLayout.CENTER);
        table.select(0);
    }

    void select(Variant variant) {
        table.select(variants.indexOf(variant));
    }

    private static Table<Integer> table(List<Variant> variants, boolean isExact) {
        List<List<String>> traces =
                variants.stream().map(Variant::getActivities).collect(Collectors.toList());
        int[] shared = Traces.sharedWithEarlier(traces);
        TableBuilder<Integer> table = TableBuilder.ofIndices(IntStream.range(0, variants.size()));
        if (variants.stream().allMatch(variant -> variant.getCount().isPresent())) {
            table.count("Cases", row -> variants.get(row).getCount().getAsLong());
        }
        table.number("In the log", row -> variants.get(row).getLogProbability(), Numbers::finePercent)
                .number(
                        isExact ? "In the net" : "In the net \u2265",
                        row -> variants.get(row).getNetLog10(),
                        Numbers::percentFromLogarithm)
                .number("Shortfall", row -> variants.get(row).getLostMass(), Numbers::finePercent);
        Function<Integer, String> cell = row -> Traces.cell(traces.get(row), shared[row]);
        table.add(new Column<>(
                "Variant", cell, cell::apply, Comparator.comparing(traces::get, Traces::compare), 0, null));
        return table.build();
    }
}
