package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.processmining.slpnnative.Alignment;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.Explanation;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Variant;

/** The selected variant beside the net's nearest trace, or with its likeliest run if the net has it. */
@SuppressWarnings("serial")
final class VariantDetail extends JPanel {
    private static final int DETAIL_HEIGHT = 140;
    private static final int SHOWN_STEPS = 3;

    private final transient ConformanceResult result;
    private Pending<?> explanation;

    VariantDetail(ConformanceResult result) {
        super(new BorderLayout());
        this.result = result;
        setPreferredSize(new Dimension(0, DETAIL_HEIGHT));
    }

    void select(Variant variant) {
        if (explanation != null) {
            explanation.stop();
            remove(explanation);
        }
        explanation = new Pending<>(
                "Aligning this variant with the net", options -> explain(variant, options), Supplier::get);
        add(explanation);
        explanation.start();
        revalidate();
    }

    private Supplier<JComponent> explain(Variant variant, Options options) {
        List<String> events = variant.getActivities();
        try (Net net = result.openNet()) {
            Explanation found = Slpn.explain(net, events, options);
            MarkedTrace marked = found.getAlignment().map(MarkedTrace::of).orElseGet(() -> MarkedTrace.plain(events));
            String cases = variant.getCount().isPresent()
                    ? Style.count(variant.getCount().getAsLong(), "case") + " of "
                    : "";
            String opening = "Selected: " + cases + Style.count(events.size(), "event") + ". " + verdict(found) + "\n";
            String run = found.getRun()
                    .map(own -> describe(own, TransitionNames.of(net)))
                    .orElse("");
            return () -> marked.whole(opening, run);
        }
    }

    private static String verdict(Explanation found) {
        if (!found.getDeparture().isPresent()) {
            return "The net can produce it as it is.";
        }
        if (!found.getAlignment().isPresent()) {
            return "The net cannot produce it: " + found.getDeparture().get() + ". "
                    + found.getWarningMessages().stream().map(Advice::word).collect(Collectors.joining("; "));
        }
        Alignment nearest = found.getAlignment().get();
        return "The net cannot produce it. Its nearest trace" + (nearest.isProven() ? "" : " that was found")
                + " differs in " + Style.count(nearest.getEdits(), "event") + ": "
                + MarkedTrace.key("the log", "the net");
    }

    private static String describe(Explanation.Run run, List<String> names) {
        int[] transitions = run.getTransitions();
        double[] probabilities = run.getStepProbabilities();
        String steps = IntStream.range(0, transitions.length)
                .filter(step -> probabilities[step] < 1)
                .boxed()
                .sorted(Comparator.comparingDouble(step -> probabilities[step]))
                .limit(SHOWN_STEPS)
                .map(step -> names.get(transitions[step]) + " (" + Numbers.finePercent(probabilities[step]) + ")")
                .collect(Collectors.joining("; "));
        String way = run.isLikeliest() ? "the likeliest way" : "a likely way";
        String heading = "\nThe rarest steps on " + way
                + " through the net, by their chance to come next, ahead of any parallel step: ";
        return steps.isEmpty() ? "" : heading + steps + ".";
    }
}
