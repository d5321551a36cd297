package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JPanel;
import javax.swing.JTable;
import javax.swing.ListSelectionModel;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.Variant;

/** A plot and a table of the variants that share their selection, above the selected one's explanation. */
@SuppressWarnings("serial")
final class VariantsTab extends JPanel {
    private final transient List<Variant> variants;
    private final JTable table;

    VariantsTab(ConformanceResult result) {
        super(new BorderLayout(Style.GAP, Style.GAP / 2));
        setBackground(Color.WHITE);
        variants = new ArrayList<>(result.getVariants());
        variants.sort(Comparator.comparingDouble(Variant::getLostMass).reversed());
        table = table(variants, result.isExact());
        VariantPlot plot = new VariantPlot(variants, result.isExact(), this::select);
        VariantDetail detail = new VariantDetail(result);
        table.getSelectionModel().addListSelectionListener(event -> {
            if (table.getSelectedRow() >= 0 && !event.getValueIsAdjusting()) {
                Variant variant = variants.get(table.convertRowIndexToModel(table.getSelectedRow()));
                plot.highlight(variant);
                detail.select(variant);
            }
        });
        String caption = String.format(
                Locale.ROOT,
                "%,d variants. Lost mass is what one takes off uEMSC. [4] stands for 4 events as in a variant that"
                        + " loses more.",
                variants.size());
        JPanel right = Style.panel();
        right.add(Style.text(caption, Style.MUTED), BorderLayout.NORTH);
        right.add(Style.scrolling(table), BorderLayout.CENTER);
        right.add(detail, BorderLayout.SOUTH);
        add(plot, BorderLayout.WEST);
        add(right, BorderLayout.CENTER);
        select(0);
    }

    void select(Variant variant) {
        select(variants.indexOf(variant));
    }

    private void select(int index) {
        int row = table.convertRowIndexToView(index);
        table.setRowSelectionInterval(row, row);
        table.scrollRectToVisible(table.getCellRect(row, 0, true));
    }

    private static JTable table(List<Variant> variants, boolean isExact) {
        List<List<String>> traces =
                variants.stream().map(Variant::getActivities).collect(Collectors.toList());
        int[] shared = Traces.sharedWithEarlier(traces);
        JTable table = new TableBuilder<>(
                        IntStream.range(0, variants.size()).boxed().collect(Collectors.toList()))
                .relativeBar("Lost mass", row -> variants.get(row).getLostMass())
                .number("Log", row -> variants.get(row).getLogProbability())
                .number(
                        isExact ? "Net" : "Net at least",
                        row -> variants.get(row).getNetLog10(),
                        row -> Style.fromLogarithm(variants.get(row).getNetLog10()))
                .text(
                        "Variant",
                        row -> Traces.cell(traces.get(row), shared[row]),
                        Comparator.comparing(traces::get, Traces::compare),
                        0)
                .build();
        table.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
        return table;
    }
}
