package org.processmining.slpnnative.prom;

import java.time.Duration;
import java.util.Optional;
import javax.swing.JComboBox;
import javax.swing.JTextField;
import org.deckfour.xes.model.XLog;
import org.processmining.slpnnative.FitOptions;
import org.processmining.slpnnative.Objective;

/** Asks what the weights are chosen for, and for how long. */
@SuppressWarnings("serial")
final class FitForm extends ClassifierForm {
    static final String TIME_LIMIT = "Stop searching after so many seconds (optional)";

    /** In the order of the choices below. */
    private static final Objective[] OBJECTIVES = {
        Objective.ALIGNED, Objective.UEMSC, Objective.LIKELIHOOD, Objective.EMSC
    };

    private final JComboBox<String> objective = new JComboBox<>(new String[] {
        "Aligned: as true to the process as the net allows, using every case",
        "uEMSC: the highest score, by giving up most of the process",
        "Likelihood: the lowest entropic relevance, from only the cases that fit",
        "EMSC: the highest score, by favouring a median case"
    });
    private final JTextField seconds = new JTextField();

    FitForm(XLog log, NetSource net) {
        super(log, net);
        addRow("Objective (keep Aligned to learn about the process; the others only chase one score)", objective);
        addRow(TIME_LIMIT, seconds);
    }

    /** For the start of a name. It is empty for the aligned fit. */
    String unusualObjective() {
        int chosen = objective.getSelectedIndex();
        return chosen == 0 ? "" : "for " + objective.getItemAt(chosen).split(":")[0] + ": ";
    }

    FitOptions options() {
        FitOptions options = FitOptions.defaults().withObjective(OBJECTIVES[objective.getSelectedIndex()]);
        return timeLimit(seconds).map(options::withTimeLimit).orElse(options);
    }

    static Optional<Duration> timeLimit(JTextField seconds) {
        Optional<String> given = Optional.of(seconds.getText().trim()).filter(text -> !text.isEmpty());
        return given.map(text -> Duration.ofSeconds(wholeNumber(text, "the time limit")));
    }
}
