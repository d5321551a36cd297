package org.processmining.slpnnative.prom.view;

import java.awt.Component;
import java.util.Optional;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JOptionPane;
import javax.swing.JTextArea;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.MessageKind;
import org.processmining.slpnnative.MessagePart;
import org.processmining.slpnnative.SlpnException;

/**
 * Words the library's messages for someone who clicks, with ProM's controls for options. The plug-ins and the views
 * share this class, and it is no part of the API.
 */
public final class Advice {
    /** The name of the plug-in that gives a net its weights. */
    public static final String FIT_PLUGIN = "Native fit weights";

    /** The name of the plug-in that finds a net. */
    public static final String MINER_PLUGIN = "Native stochastic miner";

    /** The name of the plug-in that changes weights by hand. */
    public static final String WHAT_IF_PLUGIN = "Native change weights";

    private Advice() {}

    /** Returns the sentence. It leaves out the remedies for which ProM has no control. */
    public static String word(Message message) {
        if (message.getKind() == MessageKind.NO_WEIGHTS) {
            return message.getStatement().get(0).getText() + "; to get weights from a log, use the plug-in \""
                    + FIT_PLUGIN + '"';
        }
        return message.word(Advice::control);
    }

    /** The same for a failure, which may have the library's as its cause. */
    public static String word(Throwable failure) {
        Throwable own = failure.getCause() instanceof SlpnException ? failure.getCause() : failure;
        return own instanceof SlpnException
                ? word(((SlpnException) own).getDetail())
                : String.valueOf(own.getMessage());
    }

    private static Optional<String> control(MessagePart part) {
        String option = part.getOption().orElse("");
        switch (option) {
            case "priorities":
            case "timed":
                return box("\"Ignore the net's priorities\"", part);
            case "final-markings":
                return box("\"Ignore the net's final markings\"", part);
            case "lifecycle":
                return part.getValue().map(own -> (part.isRequest() ? "choose " : "") + classifier(own));
            case "classifier":
                return Optional.of((part.isRequest() ? "choose " : "")
                        + part.getValue().map(Advice::classifier).orElse("classifier"));
            case "discover":
                return Optional.of("the plug-in \"" + MINER_PLUGIN + '"');
            case "fit":
                return Optional.of('"' + FIT_PLUGIN + '"');
            case "max-transitions":
                return Optional.of("the miner's field \"Most transitions\"");
            case "silent":
                return Optional.of("the net's mark \"invisible\""
                        + part.getValue().map(labels -> " on " + labels).orElse(""));
            default:
                return LimitsDialog.sets(option) ? Optional.of("the button \"Limits\"") : Optional.empty();
        }
    }

    private static Optional<String> box(String name, MessagePart part) {
        return Optional.of(part.isRequest() ? "tick " + name + " in the plug-in's form" : name);
    }

    private static String classifier(String value) {
        switch (value) {
            case "complete":
                return "the classifier \"Event name, of complete events only\"";
            case "concept:name":
                return "the classifier \"Event name\"";
            case "concept:name,lifecycle:transition":
                return "the classifier \"Event name and lifecycle\"";
            default:
                return "the classifier " + value;
        }
    }

    /** Shows a text in a dialog. The parent may be null. */
    public static void show(Component parent, String title, String message) {
        JOptionPane.showMessageDialog(parent, paragraph(message), title, JOptionPane.WARNING_MESSAGE);
    }

    /** Returns a text for a dialog, which is never taken for HTML. */
    public static JComponent paragraph(String message) {
        JTextArea text = Style.text(message, Style.INK);
        text.setColumns(50);
        text.setRows(6);
        return Style.scrolling(text);
    }

    /** Returns the button that the messages name. */
    public static JButton limitsButton() {
        JButton button = new JButton("Limits...");
        button.addActionListener(event -> LimitsDialog.show(button));
        return button;
    }
}
