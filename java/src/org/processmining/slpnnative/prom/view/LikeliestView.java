package org.processmining.slpnnative.prom.view;

import java.util.List;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.processmining.slpnnative.LikeliestTraces;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.RankedTrace;

/** The likeliest traces, and how sure it is that none was missed. */
final class LikeliestView {
    /** A bound that is shown with three digits stays one. */
    private static final double ROUNDING_UP = 1.005;

    private LikeliestView() {}

    static JComponent of(LikeliestTraces result) {
        List<RankedTrace> traces = result.getTraces();
        String early = result.getLimitMessage()
                .map(limit -> " The search ended early: " + Advice.word(limit) + ".")
                .orElse("");
        if (traces.isEmpty()) {
            String title = result.areAll() ? "The net has no trace" : "No trace was found";
            return Style.page(title, result.getWarningMessages(), Style.text(early.trim(), Style.MUTED));
        }
        String side = LogShares.respondent(traces.stream().map(RankedTrace::getLogShare));
        Table<RankedTrace> table = new TableBuilder<>(traces)
                .relativeBar("Probability", RankedTrace::getProbability, Numbers::number)
                .logShare(RankedTrace::getLogShare)
                .count("Events", own -> own.getTrace().size())
                .text("Trace", own -> own.getTrace().isEmpty() ? Traces.EMPTY : String.join(", ", own.getTrace()))
                .build();
        JPanel body = table.withDetail(
                table.captioned(
                        others(result, side)
                                + early
                                + LogShares.summary(traces.stream().map(RankedTrace::getLogShare)),
                        "likeliest-traces"),
                own -> MarkedTrace.plain(own.getTrace()).whole("Selected: ", ""));
        String headline = Style.count(traces.size(), "trace") + ", in " + Numbers.finePercent(result.getCovered())
                + " of the " + side + "'s cases";
        return Style.page(headline, result.getWarningMessages(), body);
    }

    private static String others(LikeliestTraces result, String side) {
        if (result.getLimit().isPresent()) {
            return "The first " + result.getCertain()
                    + " are certain to be the likeliest. No trace that is not listed has more than "
                    + Numbers.brief(result.getOthersAtMost() * ROUNDING_UP) + ".";
        }
        return result.areAll() ? "The " + side + " has no other trace." : "No other trace is likelier than the last.";
    }
}
