package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetDrawing;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** The drawn net, beside a table of how often its transitions fire. The two share their selection. */
final class NetTab {
    private static final int TABLE_WIDTH = 380;
    private static final double ZOOM_STEP = 1.25;
    private static final String CAPTION = "Drawing the net";

    private final Supplier<Net> opening;
    private final NetDrawing.Series series;
    private final List<String> labels;
    private final List<String> names;
    private final JComboBox<String> detail = new JComboBox<>();

    /** The activities are null unless they are known. */
    private NetTab(Supplier<Net> opening, Activities activities, Options options) {
        this.opening = opening;
        try (Net net = opening.get()) {
            series = PluginSupport.drawSeries(net, activities, options);
            labels = net.getLabels();
            names = TransitionNames.of(net);
        }
    }

    static Pending<NetTab> of(Findings findings) {
        return new Pending<>(
                CAPTION,
                options -> new NetTab(findings.result::openNet, findings.activities.apply(options), options),
                NetTab::content);
    }

    static Pending<NetTab> of(Supplier<Net> opening) {
        return new Pending<>(CAPTION, options -> new NetTab(opening, null, options), NetTab::content);
    }

    private JComponent content() {
        double[] firings = series.getFirings();
        Comparator<Integer> activitiesFirst = Comparator.comparing(index -> labels.get(index) == null);
        Table<Integer> table = new TableBuilder<>(IntStream.range(0, firings.length)
                        .boxed()
                        .sorted(activitiesFirst.thenComparingDouble(index -> -firings[index]))
                        .collect(Collectors.toList()))
                .text("Transition", names::get)
                .relativeBar(
                        series.isClose() ? "Times a case" : "Times a case \u2265",
                        index -> firings[index],
                        Numbers::brief)
                .build();
        JPanel list =
                Style.captioned(series.getKey() + " Drag the net, or select a row to find it.", Style.scrolling(table));
        list.setPreferredSize(new Dimension(TABLE_WIDTH, 0));
        list.add(Style.buttons(table.exportButton("transitions")), BorderLayout.SOUTH);
        JPanel both = Style.panel();
        both.add(list, BorderLayout.EAST);
        both.add(
                series.getDrawings().isEmpty()
                        ? Style.text("This net is too large to draw.", Style.MUTED)
                        : picture(table));
        return both;
    }

    private JComponent picture(Table<Integer> table) {
        List<NetDrawing> drawings = series.getDrawings();
        NetCanvas canvas = new NetCanvas(table::select);
        JTextArea caption = Style.text("", Style.MUTED);
        drawings.forEach(own -> detail.addItem((own.getTransitions() == names.size() ? "All " : "Main paths, ")
                + Style.count(own.getTransitions(), "transition")));
        detail.addActionListener(event -> {
            canvas.show(shown());
            caption.setText(shown().getCaption());
        });
        detail.setSelectedIndex(series.getOpening());
        table.onSelect(transition -> {
            while (!canvas.highlight(transition) && detail.getSelectedIndex() + 1 < drawings.size()) {
                detail.setSelectedIndex(detail.getSelectedIndex() + 1);
            }
        });
        JComponent buttons = Style.buttons(
                Style.button("\u2212", () -> canvas.zoom(1 / ZOOM_STEP)),
                Style.button("+", () -> canvas.zoom(ZOOM_STEP)),
                Style.button("Fit in", canvas::showWhole),
                SaveButton.of("Save picture", "net", this::writePicture, SaveButton.SVG));
        buttons.add(detail, 0);
        JPanel all = Style.below(caption, Style.scrolling(canvas));
        all.add(buttons, BorderLayout.SOUTH);
        return all;
    }

    private NetDrawing shown() {
        return series.getDrawings().get(detail.getSelectedIndex());
    }

    private void writePicture(Path file) {
        try (Net net = opening.get()) {
            net.writeSvg(file, shown().getTransitions());
        }
    }
}
