package org.processmining.slpnnative.prom.view;

import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.processmining.slpnnative.Departure;
import org.processmining.slpnnative.Departures;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Variant;

/** The points at which the log leaves the net, by the share of cases that do so there. */
final class DeparturesTab {
    private static final int ACTIVITY_WIDTH = 230;

    private DeparturesTab() {}

    static Pending<Departures> of(Findings findings, Consumer<Variant> showVariant) {
        return new Pending<>(
                "Following the variants that the net cannot produce",
                findings.once(Slpn::departures),
                found -> content(
                        found,
                        index ->
                                showVariant.accept(findings.result.getVariants().get(index))));
    }

    private static Column<Departures.Cost> activity(String title, Function<Departures.Cost, String> name) {
        return new Column<>(title, name, name::apply, Comparator.comparing(name), ACTIVITY_WIDTH, null);
    }

    private static String allowed(Departure departure) {
        List<String> ways = new ArrayList<>(departure.getAllowed());
        if (departure.canEnd()) {
            ways.add(0, "(ends)");
        }
        return ways.isEmpty() ? "(nothing)" : String.join(", ", ways);
    }

    private static JComponent content(Departures found, Consumer<Integer> showVariant) {
        String rest = found.getUnexplained() > 0
                ? " A limit left " + Numbers.finePercent(found.getUnexplained()) + " of the cases unexplained."
                : "";
        if (found.getCosts().isEmpty()) {
            return Style.text("No case was found to leave the net." + rest, Style.INK);
        }
        Table<Departures.Cost> table = new TableBuilder<>(found.getCosts())
                .relativeBar("Share of all cases", Departures.Cost::getMass, Numbers::finePercent)
                .count("Variants", cost -> cost.getVariants().length)
                .add(activity("After", cost -> cost.getDeparture().getAfter().orElse("(the start)")))
                .add(activity(
                        "The log does", cost -> cost.getDeparture().getDoes().orElse("(ends)")))
                .text("At that point, the net allows only", cost -> allowed(cost.getDeparture()))
                .build();
        table.addMouseListener(new MouseAdapter() {
            @Override
            public void mouseClicked(MouseEvent event) {
                if (event.getClickCount() == 2) {
                    table.selected().ifPresent(cost -> showVariant.accept(cost.getVariants()[0]));
                }
            }
        });
        JPanel panel = table.captioned(
                "The first point at which each impossible case does something that the net does not allow. What it"
                    + " allows depends on all earlier events, not only the last. Other weights cannot mend this, only"
                    + " another net. Double-click a row to see its most frequent variant."
                        + rest,
                "departures");
        return table.withDetail(
                panel, cost -> Style.scrolling(Style.text(cost.getDeparture().toString(), Style.INK)));
    }
}
