package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.ListSelectionModel;
import javax.swing.SwingUtilities;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.SlpnException;
import org.processmining.slpnnative.Variant;

/** The measures, with a plot and a table of the variants that share their selection. */
final class ConformanceView {
    /** More of a trace than this fits no cell. */
    private static final int SHOWN_EVENTS = 60;

    private ConformanceView() {}

    static JComponent of(ConformanceResult result) {
        List<Variant> variants = new ArrayList<>(result.getVariants());
        variants.sort(Comparator.comparingDouble(Variant::getLostMass).reversed());
        JTable table = new TableBuilder<>(variants)
                .relativeBar("Lost mass", Variant::getLostMass)
                .number("Log", Variant::getLogProbability, variant -> Style.number(variant.getLogProbability()))
                .number(
                        result.isExact() ? "Net" : "Net at least",
                        Variant::getNetLog10,
                        variant -> Style.fromLogarithm(variant.getNetLog10()))
                .text("Variant", variant -> trace(variant, SHOWN_EVENTS), ConformanceView::compareTraces, 0)
                .build();
        table.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
        VariantPlot plot = new VariantPlot(variants, result.isExact(), index -> {
            int row = table.convertRowIndexToView(index);
            table.setRowSelectionInterval(row, row);
            table.scrollRectToVisible(table.getCellRect(row, 0, true));
        });
        JTextArea selected = Style.text("Select a row or a point to see its whole trace.", Style.INK);
        selected.setRows(3);
        table.getSelectionModel().addListSelectionListener(event -> {
            if (table.getSelectedRow() >= 0) {
                Variant variant = variants.get(table.convertRowIndexToModel(table.getSelectedRow()));
                plot.highlight(variant);
                selected.setText(trace(variant, Integer.MAX_VALUE));
                selected.setCaretPosition(0);
            }
        });

        JPanel bar = Style.panel();
        bar.add(
                Style.text(
                        String.format(
                                Locale.ROOT,
                                "%,d variants. Lost mass is what a variant takes off uEMSC.",
                                variants.size()),
                        Style.MUTED),
                BorderLayout.CENTER);
        bar.add(exportButton(result), BorderLayout.EAST);
        JPanel right = Style.panel();
        right.add(bar, BorderLayout.NORTH);
        right.add(Style.scrolling(table), BorderLayout.CENTER);
        right.add(Style.scrolling(selected), BorderLayout.SOUTH);
        JPanel body = Style.panel();
        body.add(plot, BorderLayout.WEST);
        body.add(right, BorderLayout.CENTER);
        return Style.page(
                "uEMSC " + Style.number(result.getBounds()),
                Style.exactness(result) + "\n" + measures(result),
                result.getWarnings(),
                body);
    }

    private static String measures(ConformanceResult result) {
        return "Hellinger " + Style.number(result.getHellinger()) + "      Chi-squared "
                + Style.number(result.getChiSquared())
                + "      Jensen-Shannon " + Style.number(result.getJensenShannon()) + "      Entropic relevance "
                + result.getEntropicRelevance()
                        .map(bits -> Style.number(bits) + " bits")
                        .orElse("not available");
    }

    private static String trace(Variant variant, int events) {
        List<String> trace = variant.getActivities();
        String start = String.join(", ", trace.subList(0, Math.min(events, trace.size())));
        return trace.isEmpty() ? "(the empty trace)" : trace.size() > events ? start + ", ..." : start;
    }

    private static int compareTraces(Variant first, Variant second) {
        List<String> left = first.getActivities();
        List<String> right = second.getActivities();
        for (int event = 0; event < Math.min(left.size(), right.size()); event++) {
            if (!left.get(event).equals(right.get(event))) {
                return left.get(event).compareTo(right.get(event));
            }
        }
        return Integer.compare(left.size(), right.size());
    }

    private static JButton exportButton(ConformanceResult result) {
        JButton button = new JButton("Export CSV...");
        button.addActionListener(event -> {
            JFileChooser chooser = new JFileChooser();
            chooser.setSelectedFile(new File("variants.csv"));
            if (chooser.showSaveDialog(button) == JFileChooser.APPROVE_OPTION
                    && (!chooser.getSelectedFile().exists()
                            || JOptionPane.showConfirmDialog(
                                            button,
                                            "Replace the existing file?",
                                            "Export CSV",
                                            JOptionPane.YES_NO_OPTION)
                                    == JOptionPane.YES_OPTION)) {
                button.setEnabled(false);
                new Thread(() -> export(result, chooser.getSelectedFile(), button), "slpn-export").start();
            }
        });
        return button;
    }

    private static void export(ConformanceResult result, File file, JButton button) {
        try {
            result.writeCsv(file.toPath());
        } catch (SlpnException | InvalidPathException e) {
            JTextArea message = Style.text(e.getMessage(), Style.INK);
            message.setColumns(40);
            message.setRows(3);
            SwingUtilities.invokeLater(
                    () -> JOptionPane.showMessageDialog(button, message, "Export failed", JOptionPane.ERROR_MESSAGE));
        } finally {
            SwingUtilities.invokeLater(() -> button.setEnabled(true));
        }
    }
}
