package org.processmining.slpnnative.prom;

import java.util.List;
import javax.swing.JComboBox;
import javax.swing.JList;

/** Asks what makes an event's activity, and shows the activities that the choice gives. */
@SuppressWarnings("serial")
final class ClassifierForm extends Form {
    private final JComboBox<ClassifierChoice> choices;

    ClassifierForm(List<ClassifierChoice> ranked) {
        choices = new JComboBox<>(ranked.toArray(new ClassifierChoice[0]));
        addRow("Classifier (the one that fits the net's labels best is first)", choices);
        JList<String> activities = addList("Activities at the start of the log under this classifier");
        Runnable show = () -> activities.setListData(chosen().activities().toArray(new String[0]));
        choices.addActionListener(event -> show.run());
        show.run();
    }

    ClassifierChoice chosen() {
        return choices.getItemAt(choices.getSelectedIndex());
    }
}
