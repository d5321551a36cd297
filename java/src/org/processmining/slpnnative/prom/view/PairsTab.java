package org.processmining.slpnnative.prom.view;

import javax.swing.JComponent;
import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.Certainty;
import org.processmining.slpnnative.NetValue;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** The questions about two activities on which the net is furthest from the log. */
final class PairsTab {
    private PairsTab() {}

    static Pending<Activities> of(Findings findings) {
        return new Pending<>("Checking pairs of activities", findings.activities, PairsTab::content);
    }

    private static JComponent content(Activities found) {
        if (found.getPairs().isEmpty()) {
            return Style.text(
                    "No pair of activities was found to be off by more than the log's size explains.", Style.INK);
        }
        Table<Activities.Pair> table = new TableBuilder<>(found.getPairs())
                .number("In the log", Activities.Pair::getLog, Numbers::finePercent)
                .word("In the net", own -> own.getNet().getValue(), own -> shown(own.getNet()))
                .text("Cases that have", Activities.Pair::getQuestion)
                .build();
        return table.withDetail(
                table.captioned(
                        "The pairs on which the net is furthest off. The log's size explains none of these gaps.",
                        "pairs"),
                own -> Style.text("As an LTLf formula: " + own.getFormula(), Style.INK));
    }

    private static String shown(NetValue share) {
        return (share.getCertainty() == Certainty.EXACT ? "" : "about ") + Numbers.finePercent(share.getValue());
    }
}
