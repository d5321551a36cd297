package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.function.Function;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** Earth movers' conformance, with the pairs of traces and the activities that lower it most. */
final class EmscPanel {
    private static final int ACTIVITIES_WIDTH = 470;

    private EmscPanel() {}

    static Pending<EmscResult> of(Findings findings) {
        return new Pending<>("Working out EMSC", findings.emsc, found -> tables(found, "the net", "the log", true));
    }

    static String headline(EmscResult found) {
        return "EMSC " + Numbers.range(found.getLower(), found.getUpper());
    }

    static String explanation(EmscResult found) {
        return "Earth movers' conformance: a case that differs in a few events still counts in part, so this says more"
                + " than uEMSC where cases vary a lot. From 0 to 1; higher is better."
                + (found.isCertain() ? "" : " The range is from random runs, and holds the value with 99% confidence.");
    }

    /** The first side is a net, or else the first of two logs. */
    static JComponent tables(EmscResult found, String first, String second, boolean isFirstNet) {
        if (found.getMoves().isEmpty()) {
            return Style.text("Nothing lowers EMSC: both sides have the same variants, equally often.", Style.INK);
        }

        Function<EmscResult.Move, MarkedTrace> marked = move -> isFirstNet
                ? MarkedTrace.of(move.getSecond(), move.getFirst())
                : MarkedTrace.of(move.getFirst(), move.getSecond());
        Table<EmscResult.Move> moves = new TableBuilder<>(found.getMoves())
                .relativeBar("Lowers EMSC by", move -> move.getMass() * move.getDistance(), Numbers::brief)
                .number("Cases", EmscResult.Move::getMass, Numbers::finePercent)
                .add(MarkedTrace.column("The pair of traces", marked))
                .build();
        Table<EmscResult.ActivityCost> activities = new TableBuilder<>(found.getActivities())
                .text("Activity", EmscResult.ActivityCost::getActivity)
                .number("Lowers EMSC by", own -> own.getInFirst() + own.getInSecond(), Numbers::brief)
                .text("Mostly extra in", own -> own.getInFirst() >= own.getInSecond() ? first : second)
                .build();
        String key = isFirstNet ? MarkedTrace.key(second, first) : MarkedTrace.key(first, second);
        JPanel pairs = moves.captioned(
                "EMSC pairs the cases of one side with those of the other, as closely as it can. These pairs lower it"
                        + " most; select one to see all of it. "
                        + key,
                "pairs");
        JPanel byActivity = activities.captioned(
                "EMSC lost to events that have no partner, being extra, out of order or in other cases.",
                "activity-costs");
        byActivity.setPreferredSize(new Dimension(ACTIVITIES_WIDTH, 0));
        JPanel both = Style.panel();
        both.add(moves.withDetail(pairs, move -> marked.apply(move).whole("", "")), BorderLayout.CENTER);
        both.add(byActivity, BorderLayout.EAST);
        return both;
    }
}
