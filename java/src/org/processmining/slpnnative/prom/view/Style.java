package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.GridLayout;
import java.awt.RenderingHints;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import org.processmining.slpnnative.Message;

/** The colours and page layout that the views share. Each colour means one thing in all of them. */
final class Style {
    static final Color INK = new Color(0x1F2933);
    static final Color MUTED = new Color(0x52606D);
    static final Color RULE = new Color(0xE4E7EB);
    static final Color BAR = new Color(0xD9DEE4);
    static final Color SELECTION = new Color(0xFFF1C2);
    static final Color WARNING = new Color(0x7A4A00);

    static final Color LOG = new Color(0x6B7785);
    static final Color NET = new Color(0x0B8A80);
    /** Cases of the log that the net gives as often, gives too rarely, and cannot give. */
    static final Color MATCHED = new Color(0x1F6FB2);

    static final Color TOO_RARE = new Color(0xF0A030);
    static final Color IMPOSSIBLE = new Color(0xB3202C);

    static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    static final int GAP = 12;

    /** More warnings than fit these lines scroll. */
    private static final int WARNING_LINES = 3;

    private static final int CHARACTERS_PER_LINE = 170;

    private Style() {}

    /** A text area never reads its content as HTML, and the user can copy from it. */
    static JTextArea text(String content, Color colour) {
        JTextArea area = new JTextArea(content);
        area.setEditable(false);
        area.setLineWrap(true);
        area.setWrapStyleWord(true);
        area.setOpaque(false);
        area.setBorder(null);
        area.setFont(TEXT);
        area.setForeground(colour);
        area.setCaretPosition(0);
        area.setCaretColor(Color.WHITE);
        return area;
    }

    static JPanel panel() {
        JPanel panel = new JPanel(new BorderLayout(GAP, GAP / 2));
        panel.setBackground(Color.WHITE);
        return panel;
    }

    static JScrollPane scrolling(JComponent content) {
        JScrollPane pane = new JScrollPane(content);
        pane.getViewport().setBackground(Color.WHITE);
        pane.setBorder(BorderFactory.createLineBorder(RULE));
        pane.getVerticalScrollBar().setUnitIncrement(2 * GAP);
        return pane;
    }

    static JButton button(String title, Runnable onClick) {
        JButton button = new JButton(title);
        button.addActionListener(event -> onClick.run());
        return button;
    }

    static JComponent buttons(JButton... buttons) {
        JPanel row = new JPanel(new FlowLayout(FlowLayout.RIGHT, GAP / 2, 0));
        row.setOpaque(false);
        Arrays.stream(buttons).forEach(row::add);
        return row;
    }

    static JTextArea heading(String content, float size) {
        JTextArea area = text(content, INK);
        area.setFont(TEXT.deriveFont(Font.BOLD, size));
        return area;
    }

    /** The caption and its buttons are above the body. */
    static JPanel captioned(String caption, JComponent body, JButton... actions) {
        return below(text(caption, MUTED), body, actions);
    }

    static JPanel below(JComponent head, JComponent body, JButton... actions) {
        JPanel row = panel();
        row.add(head, BorderLayout.CENTER);
        if (actions.length > 0) {
            row.add(buttons(actions), BorderLayout.EAST);
        }
        JPanel both = panel();
        both.add(row, BorderLayout.NORTH);
        both.add(body, BorderLayout.CENTER);
        return both;
    }

    /** The parts share the height equally. */
    static JPanel stacked(JComponent... parts) {
        JPanel all = panel();
        all.setLayout(new GridLayout(0, 1, 0, GAP));
        Arrays.stream(parts).forEach(all::add);
        return all;
    }

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    static JTextArea warnings(List<Message> warnings) {
        Stream<String> lines = warnings.stream().map(warning -> "Warning: " + Advice.word(warning) + ".");
        return text(lines.collect(Collectors.joining("\n")), WARNING);
    }

    static JComponent page(String headline, List<Message> warnings, JComponent body, JButton... actions) {
        JComponent content = body;
        if (!warnings.isEmpty()) {
            JTextArea list = warnings(warnings);
            int lines = warnings.stream()
                    .mapToInt(warning -> 1 + Advice.word(warning).length() / CHARACTERS_PER_LINE)
                    .sum();
            list.setRows(Math.min(WARNING_LINES, lines));
            content = below(scrolling(list), body);
        }
        JPanel page = below(heading(headline, 20), content, actions);
        page.setBorder(BorderFactory.createEmptyBorder(GAP / 2, GAP, GAP / 2, GAP));
        return page;
    }

    static Graphics2D smooth(Graphics graphics) {
        Graphics2D canvas = (Graphics2D) graphics.create();
        canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        canvas.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        return canvas;
    }
}
