package org.processmining.slpnnative.prom.view;

import java.awt.Graphics2D;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import javax.swing.JComponent;
import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.Certainty;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** How often each activity happens in the log and in the net, as pairs of bars. */
final class ActivityChart {
    private static final int CHART_WIDTH = 190;
    private static final int BAR_HEIGHT = 7;

    private ActivityChart() {}

    static JComponent of(Activities found) {
        boolean isExact = found.getCertainty() == Certainty.EXACT;
        String net = isExact ? "net" : "net \u2265";
        ToDoubleFunction<Activities.Row> gap = row -> row.getNetCases().getValue() - row.getLogCases();
        Table<Activities.Row> table = new TableBuilder<>(found.getRows())
                .text("Activity", Activities.Row::getActivity)
                .add(new Column<>(
                        "Difference in cases",
                        row -> Numbers.percent(row.getLogCases()) + " and "
                                + Numbers.percent(row.getNetCases().getValue()),
                        gap::applyAsDouble,
                        Comparator.comparingDouble(gap),
                        CHART_WIDTH,
                        ActivityChart::paintBars))
                .number("Cases, log", Activities.Row::getLogCases, Numbers::finePercent)
                .number("Cases, " + net, row -> row.getNetCases().getValue(), Numbers::finePercent)
                .number("Times, log", Activities.Row::getLogEvents, Numbers::brief)
                .number("Times, " + net, row -> row.getNetEvents().getValue(), Numbers::brief)
                .build();
        table.getColumnModel().getColumn(1).setHeaderValue("Log (grey), net (green)");
        String caption =
                "The bars and \"Cases\" give the share of cases that have an activity, with the largest gap first."
                        + " \"Times\" is how often a case has it on average. A case has "
                        + Numbers.brief(found.getLogLength())
                        + " events in the log, and "
                        + (isExact ? "" : "at least ")
                        + Numbers.brief(found.getNetLength().getValue()) + " in the net.";
        if (!isExact) {
            caption += " The net's numbers are lower bounds, since " + Numbers.percent(found.getUnfollowed())
                    + " of its runs pass through too many markings to follow.";
        }
        return table.captioned(caption, "activities");
    }

    private static void paintBars(Graphics2D canvas, Activities.Row row, int width, int height) {
        int full = width - 2 * Table.MARGIN;
        canvas.setColor(Style.LOG);
        canvas.fillRect(Table.MARGIN, height / 2 - BAR_HEIGHT, (int) Math.round(full * row.getLogCases()), BAR_HEIGHT);
        canvas.setColor(Style.NET);
        canvas.fillRect(
                Table.MARGIN,
                height / 2 + 1,
                (int) Math.round(full * row.getNetCases().getValue()),
                BAR_HEIGHT);
    }
}
