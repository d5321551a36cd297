package org.processmining.slpnnative.prom;

import java.awt.Dimension;
import java.awt.GridLayout;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import javax.swing.DefaultComboBoxModel;
import javax.swing.JComboBox;
import javax.swing.JPanel;

/** Three lists in a row, which choose a {@link CommonQuestion} and its activities. */
@SuppressWarnings("serial")
final class QuestionRow extends JPanel {
    private static final String NO_CONDITION = "(all cases)";

    final JComboBox<Object> question = new JComboBox<>(CommonQuestion.values());
    final JComboBox<String> first = new JComboBox<>();
    final JComboBox<String> second = new JComboBox<>();

    QuestionRow(boolean isOptional) {
        super(new GridLayout(1, 0, Form.GAP, 0));
        setOpaque(false);
        if (isOptional) {
            question.insertItemAt(NO_CONDITION, 0);
        }
        question.setMaximumRowCount(question.getItemCount());
        question.addActionListener(event -> {
            first.setVisible(chosen().isPresent());
            second.setVisible(chosen().filter(CommonQuestion::takesTwo).isPresent());
        });
        first.setRenderer(Form.plainRenderer("A: "));
        second.setRenderer(Form.plainRenderer("B: "));
        Arrays.asList(question, first, second).forEach(this::add);
        question.setSelectedIndex(0);
    }

    /** The lists share the form's width, however long an activity is. */
    @Override
    public Dimension getPreferredSize() {
        return new Dimension(0, super.getPreferredSize().height);
    }

    void offer(Collection<String> activities) {
        String[] sorted =
                activities.stream().sorted(String.CASE_INSENSITIVE_ORDER).toArray(String[]::new);
        first.setModel(new DefaultComboBoxModel<>(sorted));
        second.setModel(new DefaultComboBoxModel<>(sorted));
        second.setSelectedIndex(Math.min(1, sorted.length - 1));
    }

    private Optional<CommonQuestion> chosen() {
        return Optional.of(question.getSelectedItem())
                .filter(CommonQuestion.class::isInstance)
                .map(CommonQuestion.class::cast);
    }

    private static String activity(JComboBox<String> list) {
        return String.valueOf(list.getSelectedItem());
    }

    /** It is empty for all cases. */
    String formula() {
        return chosen().map(own -> own.formula(activity(first), activity(second)))
                .orElse("");
    }

    String words() {
        return chosen().map(own -> own.words(activity(first), activity(second))).orElse("");
    }
}
