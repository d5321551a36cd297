package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.GridLayout;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTable;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Significance;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.TestOptions;

/** Earth movers' conformance, with the moves and the activities that cost the most. */
final class EmscPanel {
    /** The least p-value is then 0.01. */
    private static final int REPEATS = 99;

    private EmscPanel() {}

    static Pending<EmscResult> of(ConformanceResult result) {
        return new Pending<>(
                "Moving the net's traces onto the log's",
                options -> {
                    try (Net net = result.openNet();
                            EventLog log = result.openLog()) {
                        return Slpn.emsc(net, log, options.withWideBounds(true));
                    }
                },
                found -> {
                    JPanel panel = Style.panel();
                    panel.add(Style.text(headline(found) + ". " + explanation(found), Style.INK), BorderLayout.NORTH);
                    panel.add(tables(found, "the net", "the log"), BorderLayout.CENTER);
                    return panel;
                });
    }

    static String headline(EmscResult found) {
        if (found.getUpper() - found.getLower() < 1e-6) {
            return "EMSC " + Style.number(found.getValue());
        }
        double lower = Math.floor(found.getLower() * 1e4) / 1e4;
        double upper = Math.ceil(found.getUpper() * 1e4) / 1e4;
        return "EMSC " + Style.number(lower) + " to " + Style.number(upper);
    }

    static String explanation(EmscResult found) {
        return "It goes from 0 to 1, and higher is better. A case that differs in a few events still counts in part."
                + (found.isCertain() ? "" : " The interval is from random runs, and has a confidence of 99%.");
    }

    static JComponent tables(EmscResult found, String first, String second) {
        JTable moves = new TableBuilder<>(found.getMoves())
                .relativeBar("Cost", move -> move.getMass() * move.getDistance())
                .number("Share of cases", EmscResult.Move::getMass)
                .text("Only " + first + " has [-this], and only " + second + " has [+this]", Object::toString)
                .build();
        JTable activities = new TableBuilder<>(found.getActivities())
                .relativeBar("More in " + first, EmscResult.ActivityCost::getInFirst)
                .relativeBar("More in " + second, EmscResult.ActivityCost::getInSecond)
                .text("Activity, and what it takes off EMSC", EmscResult.ActivityCost::getActivity)
                .build();
        JPanel both = new JPanel(new GridLayout(2, 1, 0, Style.GAP));
        both.setOpaque(false);
        both.add(Style.scrolling(moves));
        both.add(Style.scrolling(activities));
        return both;
    }

    static Pending<Significance> chanceOf(ConformanceResult result) {
        return new Pending<>(
                "Drawing logs of the same size from the net",
                options -> {
                    try (Net net = result.openNet();
                            EventLog log = result.openLog()) {
                        return Slpn.testUemsc(net, log, TestOptions.ofRepeats(REPEATS), options);
                    }
                },
                tested -> Style.text(tested.getVerdict(), Style.INK));
    }
}
