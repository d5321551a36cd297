package org.processmining.slpnnative.prom.view;

import java.util.List;
import javax.swing.JComponent;
import javax.swing.JTabbedPane;
import org.processmining.slpnnative.LogChanges;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** The activities and pairs that differ between two logs. */
final class ChangesTab {
    private ChangesTab() {}

    static JComponent beside(JComponent emsc, LogChanges changes, List<String> names) {
        JComponent activities = new TableBuilder<>(changes.getActivities())
                .number("Cases, " + names.get(0), LogChanges.Activity::getFirstCases, Numbers::finePercent)
                .number("Cases, " + names.get(1), LogChanges.Activity::getSecondCases, Numbers::finePercent)
                .beyondChance(LogChanges.Activity::isBeyondChance)
                .number("Times, " + names.get(0), LogChanges.Activity::getFirstEvents, Numbers::brief)
                .number("Times, " + names.get(1), LogChanges.Activity::getSecondEvents, Numbers::brief)
                .text("Activity", LogChanges.Activity::getActivity)
                .build()
                .captioned(changes.toString(), "activities");
        JComponent pairs = new TableBuilder<>(changes.getPairs())
                .number("Cases, " + names.get(0), LogChanges.Pair::getFirst, Numbers::finePercent)
                .number("Cases, " + names.get(1), LogChanges.Pair::getSecond, Numbers::finePercent)
                .beyondChance(LogChanges.Pair::isBeyondChance)
                .text("Cases that have", LogChanges.Pair::getQuestion)
                .build()
                .captioned("The pairs of activities that differ most.", "pairs");
        JTabbedPane tabs = new JTabbedPane();
        tabs.setFont(Style.TEXT);
        tabs.addTab("What lowers EMSC", emsc);
        tabs.addTab("Activities and pairs", Style.stacked(activities, pairs));
        return tabs;
    }
}
