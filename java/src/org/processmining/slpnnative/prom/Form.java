package org.processmining.slpnnative.prom;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Font;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.DefaultListCellRenderer;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import javax.swing.SwingUtilities;
import org.deckfour.uitopia.api.event.TaskListener;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.slpnnative.SlpnException;
import org.processmining.slpnnative.prom.view.Advice;

/** The content of a plug-in's dialog: captioned rows, and room for what was wrong with them. */
@SuppressWarnings("serial")
class Form extends JPanel {
    static final int GAP = 8;

    private final Box rows = Box.createVerticalBox();
    private final JPanel rest = new JPanel(new BorderLayout());
    private final JTextArea problem = new JTextArea();

    private final NetSource net;
    private final Map<NetSource.Feature, JCheckBox> ignored = new EnumMap<>(NetSource.Feature.class);

    /** The net is null if the plug-in takes none. */
    Form(NetSource net) {
        super(new BorderLayout(GAP, GAP));
        this.net = net;
        setOpaque(false);
        setBorder(BorderFactory.createEmptyBorder(GAP, 2 * GAP, GAP, 2 * GAP));
        problem.setEditable(false);
        problem.setOpaque(false);
        problem.setFont(getFont().deriveFont(Font.BOLD));
        problem.setLineWrap(true);
        problem.setWrapStyleWord(true);
        problem.setForeground(new Color(0x600000));
        add(rows, BorderLayout.NORTH);
        rest.setOpaque(false);
        add(rest, BorderLayout.CENTER);
        JPanel limits = new JPanel(new BorderLayout());
        limits.setOpaque(false);
        limits.add(Advice.limitsButton(), BorderLayout.SOUTH);
        JPanel foot = new JPanel(new BorderLayout(GAP, 0));
        foot.setOpaque(false);
        foot.add(problem, BorderLayout.CENTER);
        foot.add(limits, BorderLayout.EAST);
        add(foot, BorderLayout.SOUTH);
        if (net != null) {
            net.features().forEach(feature -> ignored.put(feature, new JCheckBox(feature.offer)));
            ignored.values().forEach(this::addChoice);
        }
    }

    final boolean hasNet() {
        return net != null;
    }

    final NetSource net() {
        NetSource chosen = net;
        for (Map.Entry<NetSource.Feature, JCheckBox> choice : ignored.entrySet()) {
            chosen = choice.getValue().isSelected() ? chosen.ignoring(choice.getKey()) : chosen;
        }
        return chosen;
    }

    final void addChoice(JCheckBox choice) {
        choice.setOpaque(false);
        rows.add(captioned("", choice));
    }

    /** Returns the field with its caption. */
    final JComponent addRow(String caption, JComponent field) {
        JComponent row = captioned(caption, field);
        rows.add(row);
        return row;
    }

    final JTextField addField(String caption, String content) {
        JTextField field = new JTextField(content);
        addRow(caption, field);
        return field;
    }

    /** For users' texts, which Swing must not take for HTML. A closed list shows its choice after the prefix. */
    static DefaultListCellRenderer plainRenderer(String prefix) {
        DefaultListCellRenderer renderer = new DefaultListCellRenderer() {
            @Override
            public Component getListCellRendererComponent(
                    JList<?> list, Object value, int index, boolean isSelected, boolean hasFocus) {
                return super.getListCellRendererComponent(
                        list, (index < 0 ? prefix : "") + value, index, isSelected, hasFocus);
            }
        };
        renderer.putClientProperty("html.disable", true);
        return renderer;
    }

    /** Fills the rest of the form with a list of users' texts. */
    final JList<String> addList(String caption) {
        JList<String> list = new JList<>();
        list.setCellRenderer(plainRenderer(""));
        addTable(caption, new JScrollPane(list));
        return list;
    }

    /** It fills the rest of the form, in place of an earlier one. */
    final void addTable(String caption, JComponent table) {
        rest.removeAll();
        rest.add(captioned(caption, table));
    }

    final void showTable(boolean isShown) {
        rest.setVisible(isShown);
    }

    /** Shows the form again with the message until the analysis accepts what is in it. */
    final <T> T ask(UIPluginContext context, String title, Supplier<T> analysis) {
        while (context.showConfiguration(title, this) != TaskListener.InteractionResult.CANCEL) {
            try {
                return analysis.get();
            } catch (SlpnException | IllegalArgumentException | UnsupportedOperationException e) {
                if (context.getProgress().isCancelled()) {
                    break;
                }
                SwingUtilities.invokeLater(() -> problem.setText(Advice.word(e)));
            }
        }
        return PluginRun.cancel(context);
    }

    static long wholeNumber(String text, String what) {
        String digits = text.trim();
        if (!digits.matches("[0-9]+")) {
            throw new IllegalArgumentException(what + " must be a whole number, not \"" + text + "\"");
        }
        try {
            return Long.parseLong(digits);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(what + " must be at most " + Long.MAX_VALUE, e);
        }
    }

    /** Takes 0.2, 0,2 and 20% alike. */
    static double share(String text, String what) {
        String number = text.trim().replace(',', '.');
        if (!number.matches("[0-9]*\\.?[0-9]+ ?%?")) {
            throw new IllegalArgumentException(what + " must be a number like 0.2 or 20%, not \"" + text + "\"");
        }
        return Double.parseDouble(number.replace("%", "")) / (number.endsWith("%") ? 100 : 1);
    }

    static JComponent withBrowseButton(JTextField field, JButton browse) {
        browse.setText("Browse...");
        browse.addActionListener(event -> {
            JFileChooser chooser = new JFileChooser(field.getText());
            if (chooser.showOpenDialog(field) == JFileChooser.APPROVE_OPTION) {
                field.setText(chooser.getSelectedFile().getPath());
            }
        });
        JPanel row = new JPanel(new BorderLayout(GAP, 0));
        row.setOpaque(false);
        row.add(field, BorderLayout.CENTER);
        row.add(browse, BorderLayout.EAST);
        return row;
    }

    private static JComponent captioned(String caption, JComponent field) {
        JPanel row = new JPanel(new BorderLayout(0, GAP / 2));
        row.setOpaque(false);
        row.setBorder(BorderFactory.createEmptyBorder(GAP, 0, 0, 0));
        row.add(new JLabel(caption), BorderLayout.NORTH);
        row.add(field, BorderLayout.CENTER);
        return row;
    }
}
