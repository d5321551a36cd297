package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.InvalidInputException;
import org.processmining.slpnnative.LimitExceededException;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetTransition;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.WeightCost;

/** The net with its weights, and what each of them costs. */
final class NetTab {
    private final List<NetTransition> transitions;
    private final JComponent drawing;
    private List<WeightCost> costs = Collections.emptyList();
    private String caption =
            "A weight's cost is the most that uEMSC gains if it alone is multiplied or divided by 2, 4, 16 or 256.";

    /** It takes a while, and shows nothing yet. */
    private NetTab(Net net, EventLog log, Options options) {
        transitions = net.getTransitions();
        try {
            costs = Slpn.weightCosts(net, log, options);
            caption += costs.stream().allMatch(own -> own.getCost() == 0) ? " Here none costs anything." : "";
        } catch (InvalidInputException | LimitExceededException e) {
            caption = "The weights' costs were not computed: " + e.getMessage() + ".";
        }
        drawing = NetDrawing.of(net, costs);
    }

    static Pending<NetTab> of(ConformanceResult result) {
        return new Pending<>(
                "Trying other weights, and drawing the net",
                options -> {
                    try (Net net = result.openNet();
                            EventLog log = result.openLog()) {
                        return new NetTab(net, log, options);
                    }
                },
                NetTab::content);
    }

    private JComponent content() {
        List<Integer> rows = IntStream.range(0, transitions.size()).boxed().collect(Collectors.toList());
        TableBuilder<Integer> table = new TableBuilder<>(rows);
        if (!costs.isEmpty()) {
            rows.sort(Comparator.comparingDouble(index -> -costs.get(index).getCost()));
            table.relativeBar("Cost", index -> costs.get(index).getCost())
                    .text(
                            "Try",
                            index -> NetDrawing.advice(costs.get(index)),
                            Comparator.comparingDouble(index -> costs.get(index).getFactor()),
                            56);
        }
        table.number("Weight", index -> transitions.get(index).getWeight())
                .text(
                        "Transition",
                        index -> Style.transition(
                                transitions.get(index).getLabel().orElse(null), index));
        JComponent list = Style.scrolling(table.build());
        list.setPreferredSize(new Dimension(420, 100));
        JPanel panel = Style.panel();
        panel.add(Style.text(caption, Style.MUTED), BorderLayout.NORTH);
        panel.add(drawing, BorderLayout.CENTER);
        panel.add(list, BorderLayout.EAST);
        return panel;
    }
}
