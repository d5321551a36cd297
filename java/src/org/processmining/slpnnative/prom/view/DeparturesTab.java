package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTable;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.Departures;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Variant;

/** The points at which the log leaves the net, by the mass that they cost. */
final class DeparturesTab {
    private DeparturesTab() {}

    static Pending<Departures> of(ConformanceResult result, Consumer<Variant> showVariant) {
        return new Pending<>(
                "Following the variants that the net cannot produce",
                options -> {
                    try (Net net = result.openNet();
                            EventLog log = result.openLog()) {
                        return Slpn.departures(net, log, options);
                    }
                },
                found -> content(
                        found, index -> showVariant.accept(result.getVariants().get(index))));
    }

    private static JComponent content(Departures found, Consumer<Integer> showVariant) {
        List<Departures.Cost> costs = found.getCosts();
        JTable table = new TableBuilder<>(costs)
                .relativeBar("Lost mass", Departures.Cost::getMass)
                .count("Variants", cost -> cost.getVariants().length)
                .text("Departure", cost -> cost.getDeparture().toString())
                .build();
        table.addMouseListener(new MouseAdapter() {
            @Override
            public void mouseClicked(MouseEvent event) {
                if (event.getClickCount() == 2 && table.getSelectedRow() >= 0) {
                    Departures.Cost selected = costs.get(table.convertRowIndexToModel(table.getSelectedRow()));
                    int mostFrequent = selected.getVariants()[0];
                    showVariant.accept(mostFrequent);
                }
            }
        });
        String caption = costs.isEmpty()
                ? "No variant was found to leave the net."
                : "Where each variant first leaves the net. No weights change this. A double click shows the most"
                        + " frequent variant.";
        if (found.getUnexplained() > 0) {
            caption += " A limit left a mass of " + Style.number(found.getUnexplained()) + " unexplained.";
        }
        JPanel panel = Style.panel();
        panel.add(Style.text(caption, Style.MUTED), BorderLayout.NORTH);
        panel.add(Style.scrolling(table), BorderLayout.CENTER);
        return panel;
    }
}
