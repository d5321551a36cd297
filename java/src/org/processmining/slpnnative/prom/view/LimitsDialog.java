package org.processmining.slpnnative.prom.view;

import java.awt.Component;
import java.awt.GridLayout;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.swing.JLabel;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JTextField;

/** Sets the limits for all later work, through the system properties that every call reads. */
final class LimitsDialog {
    /** Each is a property and its caption. */
    private static final String[][] LIMITS = {
        {"slpn.max-memory", "Memory in MB, beside ProM's own"},
        {"slpn.max-work", "Work, in operations of about a nanosecond"},
        {"slpn.max-markings", "Markings held at once"},
        {"slpn.max-automaton-states", "States of a specification's automaton"},
        {"slpn.max-nesting", "Levels of nesting in a file or formula"},
        {"slpn.max-line-bytes", "Bytes in a line of a file"},
        {"slpn.tolerance", "How far apart bounds may be, such as 0.0001"},
    };

    private LimitsDialog() {}

    static boolean sets(String option) {
        return Arrays.stream(LIMITS).anyMatch(limit -> limit[0].equals("slpn." + option));
    }

    static void show(Component parent) {
        JPanel rows = new JPanel(new GridLayout(0, 2, Style.GAP, Style.GAP / 2));
        Map<String, JTextField> fields = new LinkedHashMap<>();
        for (String[] limit : LIMITS) {
            fields.put(limit[0], new JTextField(System.getProperty(limit[0], "")));
            rows.add(new JLabel(limit[1]));
            rows.add(fields.get(limit[0]));
        }
        Object[] content = {"These hold until ProM is closed. An empty field stands for the usual limit.", rows};
        int answer = JOptionPane.showConfirmDialog(
                parent, content, "Limits", JOptionPane.OK_CANCEL_OPTION, JOptionPane.PLAIN_MESSAGE);
        if (answer == JOptionPane.OK_OPTION) {
            fields.forEach((property, field) -> set(property, field.getText().trim()));
        }
    }

    /** The next call checks the value, and names a wrong one. */
    private static void set(String property, String value) {
        if (value.isEmpty()) {
            System.clearProperty(property);
        } else {
            System.setProperty(property, value);
        }
    }
}
