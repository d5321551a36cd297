package org.processmining.slpnnative.prom.view;

import java.awt.Dimension;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** A net's weights in a table, in which the user types others. This is no part of the API. */
public final class WeightEditor {
    private static final int WIDTH = 110;
    /** A higher table pushes a form's button out of sight. */
    private static final int FORM_HEIGHT = 300;

    private final double[] weights;
    private final List<String> names;
    /** By transition, and empty where the weight stays. */
    private final String[] typed;

    /** The net may be closed afterwards. */
    public WeightEditor(Net net) {
        weights = net.getWeights();
        names = TransitionNames.of(net);
        typed = IntStream.range(0, weights.length).mapToObj(index -> "").toArray(String[]::new);
    }

    /** Returns the table. */
    public JComponent content() {
        JComponent table = Style.scrolling(finish(columns(TableBuilder.ofIndices(IntStream.range(0, weights.length)))));
        table.setPreferredSize(new Dimension(0, FORM_HEIGHT));
        return table;
    }

    TableBuilder<Integer> columns(TableBuilder<Integer> rows) {
        Column<Integer> edited = new Column<>(
                "New weight",
                index -> typed[index],
                index -> typed[index],
                Comparator.comparing(index -> typed[index]),
                WIDTH,
                null);
        return rows.number("Weight", index -> weights[index], Numbers::brief)
                .add(edited.editedBy((index, text) -> typed[index] = text.trim()));
    }

    Table<Integer> finish(TableBuilder<Integer> rows) {
        return rows.text("Transition", names::get).build();
    }

    /** Returns all weights, or throws an {@link IllegalArgumentException} that names a cell without a number. */
    public double[] weights() {
        return IntStream.range(0, weights.length).mapToDouble(this::weightOf).toArray();
    }

    private double weightOf(int index) {
        String number = typed[index].replace(',', '.');
        if (number.isEmpty()) {
            return weights[index];
        } else if (!number.matches("[0-9]*\\.?[0-9]+([eE][-+]?[0-9]+)?")
                || typed[index].matches("[1-9][0-9]*,[0-9]{3}")) {
            throw new IllegalArgumentException("the new weight of " + names.get(index)
                    + " must be a number like 2.5, not \"" + typed[index] + "\"");
        }
        return Double.parseDouble(number);
    }
}
