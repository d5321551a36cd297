package org.processmining.slpnnative.prom;

import java.time.Duration;
import javax.swing.JComboBox;
import javax.swing.JTextField;
import org.deckfour.xes.model.XLog;
import org.processmining.slpnnative.FitOptions;
import org.processmining.slpnnative.Objective;

/** Asks what the weights are chosen for, and for how long. */
@SuppressWarnings("serial")
final class FitForm extends ClassifierForm {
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
        addRow("Stop searching after so many seconds (optional)", seconds);
    }

    /** For the end of a name. It is empty for the aligned fit. */
    String unusualObjective() {
        int chosen = objective.getSelectedIndex();
        return chosen == 0 ? "" : ", for " + objective.getItemAt(chosen).split(":")[0];
    }

    FitOptions options() {
        FitOptions options = FitOptions.defaults().withObjective(OBJECTIVES[objective.getSelectedIndex()]);
        String limit = seconds.getText().trim();
        return limit.isEmpty()
                ? options
                : options.withTimeLimit(Duration.ofSeconds(wholeNumber(limit, "the time limit")));
    }
}
