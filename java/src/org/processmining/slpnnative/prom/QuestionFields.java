package org.processmining.slpnnative.prom;

import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JList;
import javax.swing.JTextField;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.Probability;
import org.processmining.slpnnative.prom.view.ResultViews;

/** The rows of a form that ask a question: from lists of activities, or as a text in some language. */
final class QuestionFields {
    private static final String FROM_LISTS = "A common question, chosen from lists";

    final JComboBox<Object> kind = new JComboBox<>(Language.values());
    final QuestionRow question = new QuestionRow(false);
    final QuestionRow given = new QuestionRow(true);
    final JTextField text = new JTextField();
    final JTextField condition = new JTextField();

    private final Form form;
    private final JButton browse = new JButton();
    private final List<JComponent> listRows = new ArrayList<>();
    private final List<JComponent> textRows = new ArrayList<>();
    private final JList<String> activities;
    /** The field that had the caret last. */
    private JTextField inUse = text;

    private boolean wasFromLists;

    /** The other kinds of question are those of {@link QuestionTasks}. */
    QuestionFields(Form form, String... otherKinds) {
        this.form = form;
        kind.insertItemAt(FROM_LISTS, 0);
        Arrays.stream(otherKinds).map(OtherKind::new).forEach(kind::addItem);
        kind.addActionListener(event -> showRows());
        form.addRow("How to ask", kind);
        activities = form.addList("The activities (double-click to insert one)");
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
        if (form.hasNet()) {
            offer(form.net().activities());
        }
    }

    void offer(Collection<String> names) {
        activities.setListData(names.toArray(new String[0]));
        question.offer(names);
        given.offer(names);
    }

    QuestionFields withQuestion() {
        listRows.add(form.addRow("How likely is it that a case", question));
        return withText(text, form.addRow("Specification", Form.withBrowseButton(text, browse)));
    }

    QuestionFields withCondition() {
        listRows.add(form.addRow("Count a case only if it (optional)", given));
        inUse = textRows.isEmpty() ? condition : inUse;
        return withText(
                condition,
                form.addRow("Only among the cases that satisfy this, in that language (optional)", condition));
    }

    private QuestionFields withText(JTextField field, JComponent row) {
        textRows.add(row);
        field.addFocusListener(new FocusAdapter() {
            @Override
            public void focusGained(FocusEvent event) {
                inUse = field;
            }
        });
        kind.setSelectedIndex(0);
        return this;
    }

    private void showRows() {
        // The chosen question is a start for a formula of one's own.
        if (wasFromLists && kind.getSelectedItem() == Language.LTL) {
            text.setText(question.formula());
            condition.setText(given.formula());
        }
        wasFromLists = isFromLists();
        listRows.forEach(row -> row.setVisible(wasFromLists));
        textRows.forEach(row -> row.setVisible(!wasFromLists));
        form.showTable(kind.getSelectedItem() instanceof Language);
        browse.setVisible(Language.DFA.name().equals(kind()) || QuestionTasks.CONSTRAINTS.equals(kind()));
        text.setEnabled(!QuestionTasks.OUTCOMES.equals(kind()));
        condition.setEnabled(kind.getSelectedItem() instanceof Language);
    }

    private boolean isFromLists() {
        return kind.getSelectedIndex() == 0;
    }

    String kind() {
        Object chosen = isFromLists() ? Language.LTL : kind.getSelectedItem();
        return chosen instanceof Language ? ((Language) chosen).name() : ((OtherKind) chosen).name;
    }

    String text() {
        return isFromLists() ? question.formula() : text.getText().trim();
    }

    String condition() {
        return isFromLists() ? given.formula() : condition.getText().trim();
    }

    /** Words an answer as its question was put. It was asked of the `respondent`. */
    Probability named(PluginContext context, Probability answer, String respondent) {
        if (!isFromLists()) {
            return ResultViews.asked(text() + conditionWords(), answer);
        }
        String words = question.words() + conditionWords();
        Workspace.name(context, 0, "Case " + words + ": " + respondent);
        return ResultViews.asked("How likely is it that a case " + words + "?", answer);
    }

    String conditionWords() {
        if (condition().isEmpty()) {
            return "";
        }
        return isFromLists() ? ", if it " + given.words() : ", given " + condition();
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
