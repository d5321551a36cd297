package org.processmining.slpnnative.prom.view;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.InvalidInputException;
import org.processmining.slpnnative.LimitExceededException;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.WeightCost;

/** The weights themselves, and those that hold uEMSC back. */
final class WeightsTab {
    private static final String MEANING =
            "Only the ratios between competing transitions matter. Very large and small weights are normal: they put"
                    + " parallel steps in order. ";

    private final WeightEditor editor;
    private final int transitions;
    private List<WeightCost> costs = Collections.emptyList();
    private String remark;

    private WeightsTab(Net net, EventLog log, Options options) {
        editor = new WeightEditor(net);
        transitions = net.getLabels().size();
        try {
            costs = Slpn.weightCosts(net, log, options);
            remark = hasGains()
                    ? "The gain is what uEMSC would rise by if that one weight were changed; gains do not add up. Do"
                            + " not chase them if you want to learn about the process, since a higher uEMSC often makes"
                            + " the net less true to it."
                    : "Changing one of them alone does not raise uEMSC.";
            if (!costs.stream().allMatch(WeightCost::isExact)) {
                remark += " The gains are estimated from a sample of the variants.";
            }
        } catch (InvalidInputException | LimitExceededException e) {
            remark = "What other weights would do to uEMSC is not known: " + Advice.word(e) + ".";
        }
    }

    static Pending<WeightsTab> of(Findings findings) {
        return new Pending<>("Trying other weights", findings.once(WeightsTab::new), tab -> tab.content(findings));
    }

    private boolean hasGains() {
        return costs.stream().anyMatch(own -> own.getCost() > 0);
    }

    private JComponent content(Findings findings) {
        List<Integer> rows = IntStream.range(0, transitions).boxed().collect(Collectors.toList());
        TableBuilder<Integer> table = editor.columns(new TableBuilder<>(rows));
        if (hasGains()) {
            rows.sort(Comparator.comparingDouble(index -> -costs.get(index).getCost()));
            table.word(
                            "If changed by",
                            index -> costs.get(index).getFactor(),
                            index -> change(costs.get(index).getFactor()))
                    .relativeBar("Gain in uEMSC", index -> costs.get(index).getCost(), Numbers::brief);
        }
        Consumer<Path> write = file -> {
            try (Net net = findings.result.openNet();
                    Net changed = net.withWeights(editor.weights())) {
                changed.write(file);
            }
        };
        Table<Integer> shown = editor.finish(table);
        return Style.captioned(
                MEANING + remark + " You can type new weights and export that net. The plug-in \""
                        + Advice.WHAT_IF_PLUGIN + "\" puts one in the workspace.",
                Style.scrolling(shown),
                SaveButton.of("Export changed net", "changed", write, SaveButton.SLPN, SaveButton.PNML),
                shown.exportButton("weights"));
    }

    private static String change(double factor) {
        if (factor == 1) {
            return "none";
        }
        return factor > 1 ? "\u00D7 " + Numbers.number(factor) : "\u00F7 " + Numbers.number(1 / factor);
    }
}
