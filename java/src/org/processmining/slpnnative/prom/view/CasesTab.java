package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.OddCases;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Slpn;

/** A log's cases by id, oddest first, or those of one variant. A selection becomes a new log. */
final class CasesTab {
    private static final int ID_WIDTH = 150;

    final Pending<OddCases> panel;

    private final PluginContext context;
    private final CaseLog log;
    private final JPanel content = Style.panel();
    /** Null until they are found. */
    private OddCases found;
    /** Null to show all. */
    private List<String> wantedTrace;

    /** Without a context there is no workspace for a new log. */
    CasesTab(PluginContext context, Findings findings, CaseLog log) {
        this.context = context;
        this.log = log;
        panel = new Pending<>("Finding the odd cases", findings.onceWithCases(Slpn::oddCases), own -> {
            found = own;
            show(wantedTrace);
            return content;
        });
    }

    /** Shows only the cases with this trace, or all for null. */
    void show(List<String> trace) {
        wantedTrace = trace;
        if (found == null) {
            return;
        }
        List<Row> rows = found.getVariants().stream()
                .filter(variant -> trace == null || variant.getTrace().equals(trace))
                .flatMap(Row::allOf)
                .collect(Collectors.toList());
        content.removeAll();
        content.add(captioned(table(rows), rows.size()));
        content.revalidate();
    }

    private JComponent captioned(Table<Row> table, int cases) {
        JTextArea outcome = Style.text("", Style.INK);
        JButton all = Style.button("Show all cases", () -> show(null));
        all.setVisible(wantedTrace != null);
        JButton publish = Style.button("New log of the selection", () -> {
            int[] positions =
                    table.selection().mapToInt(row -> row.position).sorted().toArray();
            outcome.setText(
                    positions.length == 0
                            ? "Select some rows first."
                            : "The workspace now has the log \"" + log.publish(context, positions) + "\".");
        });
        publish.setVisible(context != null);
        String caption = wantedTrace == null
                ? "The oddest cases come first: those that the net cannot produce, by their share of edits, and then"
                        + " the others by their least expected step. A long case has a low probability, which alone"
                        + " does not make it odd. Select rows with Shift or Ctrl."
                : "The " + Style.count(cases, "case") + " of the selected variant.";
        if (wantedTrace != null) {
            table.selectAll();
        }
        JPanel whole = Style.captioned(caption, Style.scrolling(table), all, publish, table.exportButton("cases"));
        whole.add(outcome, BorderLayout.SOUTH);
        return whole;
    }

    private static Table<Row> table(List<Row> rows) {
        Function<Row, String> id = row -> row.id;
        ToDoubleFunction<Row> edits = row -> row.variant.getEdits().orElse(Integer.MAX_VALUE);
        return new TableBuilder<>(rows)
                .add(new Column<>("Case", id, id::apply, Comparator.comparing(id), ID_WIDTH, null))
                .word(
                        "Edits",
                        edits,
                        row -> row.variant.getEdits().isPresent()
                                ? "" + row.variant.getEdits().getAsInt()
                                : "?")
                .number("Probability", row -> row.variant.getLog10(), Numbers::fromLogarithm)
                .count("Events", row -> row.variant.getTrace().size())
                .text("Least expected step", row -> row.variant
                        .getLeastExpected()
                        .map(Object::toString)
                        .orElse(""))
                .text(
                        "Trace",
                        row -> row.variant.getTrace().isEmpty()
                                ? Traces.EMPTY
                                : String.join(", ", row.variant.getTrace()))
                .build();
    }

    private static final class Row {
        private final String id;
        private final int position;
        private final OddCases.Variant variant;

        Row(String id, int position, OddCases.Variant variant) {
            this.id = id;
            this.position = position;
            this.variant = variant;
        }

        static Stream<Row> allOf(OddCases.Variant variant) {
            int[] positions = variant.getPositions();
            return IntStream.range(0, positions.length)
                    .mapToObj(index -> new Row(variant.getCases().get(index), positions[index], variant));
        }
    }
}
