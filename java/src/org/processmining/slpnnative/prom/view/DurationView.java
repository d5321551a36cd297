package org.processmining.slpnnative.prom.view;

import javax.swing.JComponent;
import org.processmining.slpnnative.CaseDuration;
import org.processmining.slpnnative.Certainty;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Slpn;

/** How long a case takes, and what it waits for. */
final class DurationView {
    private DurationView() {}

    static JComponent of(CaseDuration result) {
        String atLeast = result.getMean().getCertainty() == Certainty.EXACT ? "" : "at least ";
        String inLog = result.getLogMean().isPresent()
                ? " in the net, and " + Numbers.timeSpan(result.getLogMean().getAsDouble()) + " in the log"
                : "";
        String headline =
                "A case takes " + atLeast + Numbers.timeSpan(result.getMean().getValue()) + inLog;
        return Style.page(
                ResultViews.headline(result, headline, result.isBeyondChance()),
                result.getWarningMessages(),
                table(result));
    }

    static Pending<CaseDuration> tab(Findings findings) {
        Findings.Analysis<CaseDuration> besideLog = (net, log, options) -> {
            try (Net knowing = net.withLog(log, options)) {
                return Slpn.duration(knowing, options.withWideBounds(true));
            }
        };
        return new Pending<>("Adding up the waits", findings.onceWithCases(besideLog), DurationView::table);
    }

    private static JComponent table(CaseDuration result) {
        TableBuilder<CaseDuration.TimeSpent> table = new TableBuilder<>(result.getActivities())
                .relativeBar("Time in a case", CaseDuration.TimeSpent::getTime, Numbers::timeSpan);
        if (result.getLogMean().isPresent()) {
            table.number("Time in the log", row -> row.getLogTime().orElse(0), Numbers::timeSpan);
        }
        double share = result.getProbability().getValue();
        String caption = result.getVerdict()
                + (share < 1 ? " The cases that count are " + Numbers.percent(share) + " of the net's runs." : "")
                + " All are means, and single cases may be far from them. The export has seconds.";
        return table.number(
                        "Each wait takes",
                        row -> row.getTime() > 0 ? row.getTime() / row.getEvents() : 0,
                        Numbers::timeSpan)
                .number("Times a case", CaseDuration.TimeSpent::getEvents, Numbers::brief)
                .text("Waiting for", row -> row.getActivity().orElse("(silent steps)"))
                .build()
                .captioned(caption, "durations");
    }
}
