package org.processmining.slpnnative.prom;

import java.util.Collections;
import java.util.Set;
import javax.swing.JComboBox;
import javax.swing.JList;
import org.deckfour.xes.model.XLog;

/** Asks what makes an event's activity, and shows the activities that the choice gives. */
@SuppressWarnings("serial")
class ClassifierForm extends Form {
    private final JComboBox<ClassifierChoice> choices;

    ClassifierForm(XLog log) {
        this(log, null, Collections.emptySet(), "Classifier");
    }

    ClassifierForm(XLog log, NetSource net) {
        this(log, net, net.labels(), "Classifier (the one that fits the net's labels best is first)");
    }

    private ClassifierForm(XLog log, NetSource net, Set<String> labels, String caption) {
        super(net);
        choices = new JComboBox<>(ClassifierChoice.ranked(log, labels).toArray(new ClassifierChoice[0]));
        addRow(caption, choices);
        JList<String> activities = addList("Preview of the activities that this classifier gives");
        Runnable show = () -> activities.setListData(chosen().preview().toArray(new String[0]));
        choices.addActionListener(event -> show.run());
        show.run();
    }

    /** Adds the rows of a question about the activities of the chosen classifier. */
    final QuestionFields addQuestionFields(XLog log) {
        QuestionFields fields = new QuestionFields(this);
        choices.addActionListener(event -> fields.offer(chosen().activitiesOf(log)));
        fields.offer(chosen().activitiesOf(log));
        return fields;
    }

    final ClassifierChoice chosen() {
        return choices.getItemAt(choices.getSelectedIndex());
    }
}
