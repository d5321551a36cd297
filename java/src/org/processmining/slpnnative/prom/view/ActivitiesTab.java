package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTable;
import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.Certainty;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Slpn;

/** How often each activity happens in the log and in the net. */
final class ActivitiesTab {
    /** The table shows no more digits, and an unbounded net is slow to give them. */
    private static final double TOLERANCE = 1e-6;

    private ActivitiesTab() {}

    static Pending<Activities> of(ConformanceResult result) {
        return new Pending<>(
                "Working out how often the net does each activity",
                options -> {
                    try (Net net = result.openNet();
                            EventLog log = result.openLog()) {
                        return Slpn.activities(
                                net, log, options.withTolerance(TOLERANCE).withWideBounds(true));
                    }
                },
                ActivitiesTab::content);
    }

    private static JComponent content(Activities found) {
        JTable table = new TableBuilder<>(found.getRows())
                .text("Activity", Activities.Row::getActivity)
                .bar("Share of cases, log", Activities.Row::getLogCases)
                .bar("Share of cases, net", row -> row.getNetCases().getValue())
                .number("Per case, log", Activities.Row::getLogEvents)
                .number("Per case, net", row -> row.getNetEvents().getValue())
                .build();
        boolean isExact = found.getCertainty() == Certainty.EXACT;
        String caption = "In a net that is true to the log, each pair of columns agrees. The worst activity is first."
                + " A case has " + Style.brief(found.getLogLength()) + " events in the log, and "
                + (isExact ? "" : "at least ")
                + Style.brief(found.getNetLength().getValue()) + " in the net.";
        if (!isExact) {
            double unfollowed = found.getEnding().getUpper() - found.getEnding().getLower();
            caption += " The net's numbers are lower bounds: it has too many markings, and a share of "
                    + Style.brief(unfollowed) + " of its runs was not followed to the end.";
        }
        JPanel panel = Style.panel();
        panel.add(Style.text(caption, Style.MUTED), BorderLayout.NORTH);
        panel.add(Style.scrolling(table), BorderLayout.CENTER);
        return panel;
    }
}
