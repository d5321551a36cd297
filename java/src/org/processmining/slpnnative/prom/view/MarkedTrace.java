package org.processmining.slpnnative.prom.view;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JTextPane;
import javax.swing.text.BadLocationException;
import javax.swing.text.DefaultStyledDocument;
import javax.swing.text.SimpleAttributeSet;
import javax.swing.text.StyleConstants;
import org.processmining.slpnnative.Alignment;

/** Two traces as one, in which the events that only one of them has are marked. */
final class MarkedTrace {
    private final List<String> events = new ArrayList<>();
    private final List<Mark> marks = new ArrayList<>();

    /** Where an event is. A log is the one side, and a net or a second log the other. */
    enum Mark {
        BOTH(Style.INK, "", ""),
        ONLY_LOG(Style.IMPOSSIBLE, "[\u2212", "]"),
        ONLY_OTHER(Style.NET, "[+", "]");

        private final Color colour;
        private final String before;
        private final String after;

        Mark(Color colour, String before, String after) {
            this.colour = colour;
            this.before = before;
            this.after = after;
        }

        String around(String event) {
            return before + event + after;
        }

        Font font() {
            return this == BOTH ? Style.TEXT : Style.TEXT.deriveFont(Font.BOLD);
        }
    }

    static MarkedTrace plain(List<String> trace) {
        MarkedTrace marked = new MarkedTrace();
        trace.forEach(event -> marked.add(event, Mark.BOTH));
        return marked;
    }

    static MarkedTrace of(Alignment alignment) {
        MarkedTrace marked = new MarkedTrace();
        for (Alignment.Step step : alignment.getSteps()) {
            Mark ofEdit = step.getKind() == Alignment.Kind.SKIPPED ? Mark.ONLY_LOG : Mark.ONLY_OTHER;
            step.getActivity()
                    .ifPresent(
                            event -> marked.add(event, step.getKind() == Alignment.Kind.MATCHED ? Mark.BOTH : ofEdit));
        }
        return marked;
    }

    /** The two are side by side, with gaps. */
    static MarkedTrace of(List<Optional<String>> log, List<Optional<String>> other) {
        MarkedTrace marked = new MarkedTrace();
        for (int position = 0; position < log.size(); position++) {
            boolean isSame = log.get(position).equals(other.get(position));
            log.get(position).ifPresent(event -> marked.add(event, isSame ? Mark.BOTH : Mark.ONLY_LOG));
            other.get(position).filter(event -> !isSame).ifPresent(event -> marked.add(event, Mark.ONLY_OTHER));
        }
        return marked;
    }

    /** What the marks mean. */
    static String key(String log, String other) {
        return Mark.ONLY_LOG.around("red") + " is only in " + log + ", and " + Mark.ONLY_OTHER.around("green")
                + " only in " + other + ".";
    }

    static <R> Column<R> column(String title, Function<R, MarkedTrace> trace) {
        Function<R, String> text = trace.andThen(MarkedTrace::toString);
        Column.Painter<R> painter =
                (canvas, row, width, height) -> trace.apply(row).paint(canvas, width, height);
        return new Column<>(title, text, text::apply, Comparator.comparing(text), 0, painter);
    }

    private void add(String event, Mark mark) {
        events.add(event);
        marks.add(mark);
    }

    private String shown(int position) {
        return marks.get(position).around(events.get(position)) + (position + 1 < events.size() ? ", " : "");
    }

    /** It starts just before the first difference, which a long trace would hide otherwise. */
    private void paint(Graphics2D canvas, int width, int height) {
        int same = IntStream.range(0, marks.size())
                .filter(position -> marks.get(position) != Mark.BOTH)
                .findFirst()
                .orElse(0);
        int first = same <= 2 ? 0 : same - 1;
        int x = draw(canvas, first == 0 ? "" : Traces.leftOut(first), Mark.BOTH, Table.MARGIN, height);
        for (int position = first; position < events.size() && x < width; position++) {
            x = draw(canvas, shown(position), marks.get(position), x, height);
        }
    }

    /** Returns where the text ends. */
    private static int draw(Graphics2D canvas, String text, Mark mark, int x, int height) {
        canvas.setFont(mark.font());
        canvas.setColor(mark.colour);
        canvas.drawString(text, x, Table.baseline(canvas, height));
        return x + canvas.getFontMetrics().stringWidth(text);
    }

    /** Shows all of it, between two remarks. */
    JComponent whole(String opening, String closing) {
        DefaultStyledDocument document = new DefaultStyledDocument();
        append(document, opening, Style.MUTED, Style.TEXT);
        for (int position = 0; position < events.size(); position++) {
            append(
                    document,
                    shown(position),
                    marks.get(position).colour,
                    marks.get(position).font());
        }
        append(document, closing, Style.MUTED, Style.TEXT);
        JTextPane pane = new JTextPane(document);
        pane.setEditable(false);
        pane.setBackground(Color.WHITE);
        pane.setCaretPosition(0);
        return Style.scrolling(pane);
    }

    private static void append(DefaultStyledDocument document, String text, Color colour, Font font) {
        SimpleAttributeSet style = new SimpleAttributeSet();
        StyleConstants.setFontFamily(style, font.getFamily());
        StyleConstants.setFontSize(style, font.getSize());
        StyleConstants.setForeground(style, colour);
        StyleConstants.setBold(style, font.isBold());
        try {
            document.insertString(document.getLength(), text, style);
        } catch (BadLocationException e) {
            throw new IllegalStateException("a document always has an end", e);
        }
    }

    @Override
    public String toString() {
        return IntStream.range(0, events.size()).mapToObj(this::shown).collect(Collectors.joining());
    }
}
