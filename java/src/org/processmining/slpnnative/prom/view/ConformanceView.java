package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Variant;

/** uEMSC and why it is what it is, above a tab for each way to look closer. */
final class ConformanceView {
    private ConformanceView() {}

    static JComponent of(ConformanceResult result) {
        JTabbedPane tabs = new JTabbedPane();
        VariantsTab variants = new VariantsTab(result);
        Consumer<Variant> showVariant = variant -> {
            tabs.setSelectedComponent(variants);
            variants.select(variant);
        };
        addTab(tabs, "Variants", variants);
        Pending<Activities> activities = ActivitiesTab.of(result);
        addTab(tabs, "How true the net is", activities);
        addTab(tabs, "Where the log leaves the net", DeparturesTab.of(result, showVariant));
        addTab(tabs, "Net and weights", NetTab.of(result));
        addTab(tabs, "EMSC", EmscPanel.of(result));
        addTab(tabs, "Is it chance?", EmscPanel.chanceOf(result));
        tabs.setFont(Style.TEXT);
        tabs.addChangeListener(event -> {
            if (tabs.getSelectedComponent() instanceof Pending) {
                ((Pending<?>) tabs.getSelectedComponent()).start();
            }
        });
        if (result.getUemscBeforeFitting().isPresent()) {
            tabs.setSelectedComponent(activities);
        }
        JPanel summary = Style.panel();
        result.getLoss().ifPresent(loss -> {
            summary.add(Style.text(loss.toString(), Style.INK), BorderLayout.NORTH);
            summary.add(new LossBar(loss), BorderLayout.CENTER);
        });
        summary.add(Style.text(measures(result), Style.MUTED), BorderLayout.SOUTH);
        JComponent exports = Style.buttons(
                SaveButton.of("Export net", "net.slpn", file -> {
                    try (Net net = result.openNet()) {
                        net.write(file);
                    }
                }),
                SaveButton.of("Export CSV", "variants.csv", result::writeCsv));
        return Style.page(headline(result), exports, summary, result.getWarnings(), tabs);
    }

    private static void addTab(JTabbedPane tabs, String title, JComponent content) {
        content.setBorder(BorderFactory.createEmptyBorder(Style.GAP / 2, Style.GAP / 2, Style.GAP / 2, Style.GAP / 2));
        tabs.addTab(title, content);
    }

    private static String headline(ConformanceResult result) {
        OptionalDouble before = result.getUemscBeforeFitting();
        String gain = before.isPresent() ? " after fitting, from " + Style.number(before.getAsDouble()) : "";
        return "uEMSC " + Style.number(result.getBounds()) + gain;
    }

    private static String measures(ConformanceResult result) {
        String relevance = result.getEntropicRelevance()
                .map(bits -> Style.number(bits) + " bits")
                .orElse("not available");
        return String.join(
                "      ",
                Style.exactness(result),
                "Hellinger " + Style.number(result.getHellinger()),
                "Chi-squared " + Style.number(result.getChiSquared()),
                "Jensen-Shannon " + Style.number(result.getJensenShannon()),
                "Entropic relevance " + relevance);
    }
}
