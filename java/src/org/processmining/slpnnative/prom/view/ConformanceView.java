package org.processmining.slpnnative.prom.view;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Consumer;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JTabbedPane;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Variant;

/** Whether a net behaves like a log, with a tab for each way to look closer. */
final class ConformanceView {
    private ConformanceView() {}

    static JComponent of(PluginContext context, ConformanceResult result) {
        Findings findings = new Findings(result);
        JTabbedPane tabs = new JTabbedPane();
        Optional<CasesTab> cases = CaseLog.of(result).map(log -> new CasesTab(context, findings, log));
        VariantsTab variants = new VariantsTab(result, cases.map(tab -> variant -> {
            tab.show(variant.getActivities());
            tabs.setSelectedComponent(tab.panel);
        }));
        Consumer<Variant> showVariant = variant -> {
            tabs.setSelectedComponent(variants);
            variants.select(variant);
        };
        addTab(tabs, "Summary", SummaryTab.of(findings));
        addTab(tabs, "Pairs", PairsTab.of(findings));
        addTab(tabs, "Net", NetTab.of(findings));
        if (hasWaits(result)) {
            addTab(tabs, "Time", DurationView.tab(findings));
        }
        addTab(tabs, "Variants", variants);
        cases.ifPresent(tab -> addTab(tabs, "Cases", tab.panel));
        addTab(tabs, "Where the log leaves the net", DeparturesTab.of(findings, showVariant));
        addTab(tabs, "What lowers EMSC", EmscPanel.of(findings));
        addTab(tabs, "Weights", WeightsTab.of(findings));
        addTab(tabs, "Other measures", MeasuresTab.of(result));
        tabs.setFont(Style.TEXT);
        tabs.addChangeListener(event -> {
            if (tabs.getSelectedComponent() instanceof Pending) {
                ((Pending<?>) tabs.getSelectedComponent()).start();
            }
        });
        Consumer<Path> writeNet = file -> {
            try (Net net = result.openNet()) {
                net.write(file);
            }
        };
        JButton export = SaveButton.of("Export net", "net", writeNet, SaveButton.PNML, SaveButton.SLPN);
        JButton report =
                SaveButton.of("Save report", "report", file -> CaseLog.writeReport(result, file), SaveButton.HTML);
        return Style.page("Does this net behave like the log?", Collections.emptyList(), tabs, report, export);
    }

    private static boolean hasWaits(ConformanceResult result) {
        try (Net net = result.openNet()) {
            return net.hasStructure() && Arrays.stream(net.getWaits()).anyMatch(wait -> wait > 0);
        }
    }

    private static void addTab(JTabbedPane tabs, String title, JComponent content) {
        content.setBorder(BorderFactory.createEmptyBorder(Style.GAP / 2, Style.GAP / 2, Style.GAP / 2, Style.GAP / 2));
        tabs.addTab(title, content);
    }
}
