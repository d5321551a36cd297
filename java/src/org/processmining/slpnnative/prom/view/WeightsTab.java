package org.processmining.slpnnative.prom.view;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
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

    private final double[] weights;
    private final List<String> names;
    private List<WeightCost> costs = Collections.emptyList();
    private String remark;

    private WeightsTab(Net net, EventLog log, Options options) {
        weights = net.getWeights();
        names = TransitionNames.of(net);
        try {
            costs = Slpn.weightCosts(net, log, options);
            remark = hasGains()
                    ? "The gain is what uEMSC would rise by if that one weight were changed; gains do not add up. Do"
                            + " not chase them if you want to learn about the process, since a higher uEMSC often makes"
                            + " the net less true to it."
                    : "Changing one of them alone does not raise uEMSC.";
        } catch (InvalidInputException | LimitExceededException e) {
            remark = "What other weights would do to uEMSC is not known: " + Advice.word(e) + ".";
        }
    }

    static Pending<WeightsTab> of(Findings findings) {
        return new Pending<>("Trying other weights", findings.once(WeightsTab::new), WeightsTab::content);
    }

    private boolean hasGains() {
        return costs.stream().anyMatch(own -> own.getCost() > 0);
    }

    private JComponent content() {
        List<Integer> rows = IntStream.range(0, weights.length).boxed().collect(Collectors.toList());
        TableBuilder<Integer> table =
                new TableBuilder<>(rows).number("Weight", index -> weights[index], Numbers::brief);
        if (hasGains()) {
            rows.sort(Comparator.comparingDouble(index -> -costs.get(index).getCost()));
            table.word(
                            "If changed by",
                            index -> costs.get(index).getFactor(),
                            index -> change(costs.get(index).getFactor()))
                    .relativeBar("Gain in uEMSC", index -> costs.get(index).getCost(), Numbers::brief);
        }
        table.text("Transition", names::get);
        return table.build().captioned(MEANING + remark, "weights");
    }

    private static String change(double factor) {
        if (factor == 1) {
            return "none";
        }
        return factor > 1 ? "\u00D7 " + Numbers.number(factor) : "\u00F7 " + Numbers.number(1 / factor);
    }
}
