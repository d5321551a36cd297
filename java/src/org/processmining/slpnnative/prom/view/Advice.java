package org.processmining.slpnnative.prom.view;

import java.awt.Component;
import javax.swing.JButton;
import javax.swing.JOptionPane;
import javax.swing.JTextArea;

/**
 * Messages for someone who clicks. The library's own name the flags of the program, and here they name what ProM has in
 * their place. The plug-ins and the views share this class, and it is no part of the API.
 */
public final class Advice {
    private static final String BY_LIMITS = "(the button \"Limits\" in the plug-in's form changes that)";
    private static final String BY_FORM = "tick \"Ignore the net's priorities\" in the plug-in's form";

    /** Each is a pattern and what takes its place. They apply in this order. */
    private static final String[][] REWORDINGS = {
        {"\\((raise it with --max-|loosen --tolerance)[^)]*\\)", BY_LIMITS},
        {"give --priorities ignore|ignore priorities in the form, or with -Dslpn.priorities=ignore", BY_FORM},
        {"give --final-markings ignore", "tick \"Ignore the net's final markings\" in the plug-in's form"},
        {"give --timed weights", BY_FORM},
        {"give --lifecycle complete", "choose the classifier \"Event name, of complete events only\""},
        {", as with --priorities ignore", ""},
        {"--lifecycle complete", "only its complete events"},
        {"--classifier concept:name,lifecycle:transition", "the classifier \"Event name and lifecycle\""},
        {"--classifier concept:name(?![,\\w])", "the classifier \"Event name\""},
        {"--classifier and --time-column", "classifier and the order of its events"},
        {"--classifier", "classifier"},
        {"name them with --silent", "make them invisible in the net"},
        {"to make them silent, use --silent", "make these invisible in the net:"},
        {"; --silent makes some silent", ""},
        {"give --initial PLACE for each token, or add", "add"},
        {"name the file's encoding with --encoding, .* or save it", "save the file"},
        {"use --encoding", "save it as UTF-8"},
        {"; give the name or id of one with --pool", ""},
        {"a higher --max-firings", "more firings"},
        {"; (raise|with a lower) --max-firings.*", ""},
        {"; give it with --cases", ""},
        {"give a DFA with --dfa, and convert", "convert"},
    };

    private Advice() {}

    /** Returns the message without the program's flags. */
    public static String reword(String message) {
        String text = String.valueOf(message);
        for (String[] rewording : REWORDINGS) {
            text = text.replaceAll(rewording[0], rewording[1]);
        }
        return text;
    }

    /** Shows a message of the library in a dialog, as text. The parent may be null. */
    public static void show(Component parent, String title, String message) {
        JTextArea text = Style.text(reword(message), Style.INK);
        text.setColumns(50);
        text.setRows(6);
        JOptionPane.showMessageDialog(parent, Style.scrolling(text), title, JOptionPane.WARNING_MESSAGE);
    }

    /** Returns the button that the messages name. */
    public static JButton limitsButton() {
        JButton button = new JButton("Limits...");
        button.addActionListener(event -> LimitsDialog.show(button));
        return button;
    }
}
