package org.processmining.slpnnative.prom;

import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.Arrays;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JList;
import javax.swing.JTextField;

/** Asks for a specification, with the net's activities at hand. */
@SuppressWarnings("serial")
final class SpecificationForm extends Form {
    static final String CONDITION = "Only among the cases that satisfy this, in the same language (optional)";

    private final JComboBox<Object> kind = new JComboBox<>(Language.values());
    private final JTextField text = new JTextField();
    private final JTextField condition = new JTextField();
    /** The field that had the caret last. */
    private JTextField inUse = text;

    /** The other kinds of question are those of {@link QuestionTasks}. */
    SpecificationForm(NetSource net, String... otherKinds) {
        this("Specification", net, otherKinds);
    }

    private SpecificationForm(String caption, NetSource net, String... otherKinds) {
        super(net);
        JButton browse = new JButton();
        browse.setVisible(false);
        Arrays.stream(otherKinds).map(OtherKind::new).forEach(kind::addItem);
        kind.addActionListener(event -> {
            browse.setVisible(Language.DFA.name().equals(kind()) || QuestionTasks.CONSTRAINTS.equals(kind()));
            text.setEnabled(!QuestionTasks.OUTCOMES.equals(kind()));
        });
        addRow(otherKinds.length == 0 ? "Language" : "Question", kind);
        addRow(caption, withBrowseButton(text, browse));
        JList<String> activities = addList("The net's activities (double-click to insert one)");
        activities.setListData(net.activities().toArray(new String[0]));
        activities.addMouseListener(new MouseAdapter() {
            @Override
            public void mouseClicked(MouseEvent event) {
                if (event.getClickCount() == 2
                        && !activities.isSelectionEmpty()
                        && kind.getSelectedItem() instanceof Language) {
                    inUse.replaceSelection(Language.named(kind()).spell(activities.getSelectedValue()));
                    inUse.requestFocusInWindow();
                }
            }
        });
    }

    static SpecificationForm ofConditionAlone(NetSource net) {
        return new SpecificationForm("Only among the cases that satisfy this (optional)", net);
    }

    void addCondition() {
        addRow(CONDITION, condition);
        kind.addActionListener(event -> condition.setEnabled(kind.getSelectedItem() instanceof Language));
        Arrays.asList(text, condition)
                .forEach(field -> field.addFocusListener(new FocusAdapter() {
                    @Override
                    public void focusGained(FocusEvent event) {
                        inUse = field;
                    }
                }));
    }

    String condition() {
        return condition.getText().trim();
    }

    String kind() {
        Object chosen = kind.getSelectedItem();
        return chosen instanceof Language ? ((Language) chosen).name() : ((OtherKind) chosen).name;
    }

    String text() {
        return text.getText().trim();
    }

    private static final class OtherKind {
        private final String name;

        OtherKind(String name) {
            this.name = name;
        }

        @Override
        public String toString() {
            return QuestionTasks.OUTCOMES.equals(name)
                    ? "Each outcome, and livelock"
                    : "The constraints in a Declare file";
        }
    }
}
