package org.processmining.slpnnative.prom.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import javax.swing.JComponent;
import org.processmining.slpnnative.Bounds;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** All the measures that come with uEMSC, in full. */
final class MeasuresTab {
    private static final String HIGHER = "Higher is better, from 0 to 1. ";

    private MeasuresTab() {}

    static JComponent of(ConformanceResult result) {
        List<String[]> rows = new ArrayList<>();
        rows.add(row(
                "uEMSC", result.getBounds(), HIGHER + "How much the variants' shares in the log and the net overlap."));
        rows.add(row("Hellinger", result.getHellinger(), HIGHER + "It compares the square roots of the shares."));
        rows.add(row(
                "Chi-squared", result.getChiSquared(), HIGHER + "It weighs a difference by how rare the variant is."));
        rows.add(row(
                "Jensen-Shannon",
                result.getJensenShannon(),
                HIGHER + "How hard it is to tell which side a case is from."));
        result.getEntropicRelevance()
                .ifPresent(bits -> rows.add(row(
                        "Entropic relevance",
                        bits,
                        "Lower is better. The bits that the net needs to describe a case of the log.")));
        Function<String[], String> name = row -> row[0];
        Function<String[], String> value = row -> row[1];
        return new TableBuilder<>(rows)
                .add(new Column<>("Measure", name, name::apply, Comparator.comparing(name), 150, null))
                .add(new Column<>("Value", value, value::apply, Comparator.comparing(value), 200, null))
                .text("Meaning", row -> row[2])
                .build()
                .captioned(
                        "Like uEMSC, these compare whole variants, and give nothing for a near miss. "
                                + (result.isExact()
                                        ? "They are exact."
                                        : "The net has too many markings, so they are bounds."),
                        "measures");
    }

    private static String[] row(String name, Bounds value, String meaning) {
        return new String[] {name, Numbers.number(value), meaning};
    }
}
