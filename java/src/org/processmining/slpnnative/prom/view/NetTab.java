package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** The drawn net, beside a table of how often its transitions fire. The two share their selection. */
final class NetTab {
    private static final int TABLE_WIDTH = 380;
    private static final double ZOOM_STEP = 1.25;
    private static final String KEY =
            "30%: the chance of going this way, each time the place above has a token (one number for each such"
                + " place).\n"
                + "2\u00D7: times in a case, on average. Deeper green and wider is more often; dashed grey is dead, or"
                + " under 1 in 10,000 cases.\n"
                + "Dark boxes are silent steps, and rounded ones places. Drag the net, or select a row to find it.";

    private final NetFlow flow;
    /** Null if the net is too large to draw. */
    private final NetDrawing drawing;

    private NetTab(NetFlow flow) {
        this.flow = flow;
        this.drawing = NetDrawing.of(flow).orElse(null);
    }

    static Pending<NetTab> of(Findings findings) {
        return new Pending<>(
                "Drawing the net",
                findings.once((net, log, options) -> new NetTab(new NetFlow(net, findings.activities.apply(options)))),
                NetTab::content);
    }

    private JComponent content() {
        Stream<Integer> all = IntStream.range(0, flow.transitions.size()).boxed();
        Comparator<Integer> activitiesFirst = Comparator.comparing(
                index -> !flow.transitions.get(index).getLabel().isPresent());
        Table<Integer> table = new TableBuilder<>(
                        all.sorted(activitiesFirst.thenComparingDouble(index -> -flow.firings(index)))
                                .collect(Collectors.toList()))
                .text("Transition", flow.transitionNames::get)
                .relativeBar(flow.isExact() ? "Times a case" : "Times a case \u2265", flow::firings, Numbers::brief)
                .build();
        String bounds = flow.isExact()
                ? ""
                : " The net has too many markings, so the times are lower bounds, and some shares are close but not"
                        + " exact.";
        String waits = Arrays.stream(flow.waits).anyMatch(wait -> wait > 0)
                ? "\nafter 3 days: the mean wait since the event before."
                : "";
        JPanel list = Style.captioned(KEY + waits + bounds, Style.scrolling(table));
        list.setPreferredSize(new Dimension(TABLE_WIDTH, 0));
        JPanel both = Style.panel();
        both.add(list, BorderLayout.EAST);
        JComponent buttons = Style.buttons();
        list.add(buttons, BorderLayout.SOUTH);
        if (drawing == null) {
            both.add(Style.text("This net is too large to draw.", Style.MUTED));
        } else {
            NetCanvas canvas = new NetCanvas(drawing, table::select);
            table.onSelect(canvas::highlight);
            both.add(Style.scrolling(canvas));
            buttons.add(Style.button("\u2212", () -> canvas.zoom(1 / ZOOM_STEP)));
            buttons.add(Style.button("+", () -> canvas.zoom(ZOOM_STEP)));
            buttons.add(Style.button("Whole net", canvas::showWhole));
        }
        buttons.add(table.exportButton("transitions"));
        return both;
    }
}
