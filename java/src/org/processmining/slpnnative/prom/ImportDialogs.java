package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import javax.swing.JComboBox;
import javax.swing.JOptionPane;
import javax.swing.SwingUtilities;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.MessageKind;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.slpnnative.prom.view.Advice;

/** What an import asks and tells in the desktop program, which gives an importer no form and shows no log. */
final class ImportDialogs {
    private ImportDialogs() {}

    /** Whether the user can answer this refusal. */
    static boolean canAsk(Message refusal) {
        return refusal.getKind() == MessageKind.SEVERAL_POOLS
                || refusal.getKind() == MessageKind.SEVERAL_SCENARIOS
                || featureIn(refusal).isPresent();
    }

    /** Returns the options for another reading, unless the user cancels. */
    static Optional<ReadOptions> ask(Message refusal, ReadOptions format) {
        Optional<NetSource.Feature> feature = featureIn(refusal);
        if (feature.isPresent()) {
            String reason = refusal.word(part -> Optional.empty());
            List<String> offer = Collections.singletonList(feature.get().offer);
            return choose("This net cannot be imported as it is: " + reason + ".", offer)
                    .map(any -> feature.get().ignoredIn(format));
        }
        List<String> ids = new ArrayList<>(refusal.getValues().keySet());
        if (refusal.getKind() == MessageKind.SEVERAL_SCENARIOS) {
            return choose("This file has several scenarios. Whose probabilities count?", numbered("Scenario", refusal))
                    .map(index -> format.withScenario(ids.get(index)));
        }
        return choose("This file has several pools. Which one is the net?", numbered("Pool", refusal))
                .map(index -> format.withPool(ids.get(index)));
    }

    private static List<String> numbered(String kind, Message refusal) {
        List<String> names = new ArrayList<>();
        refusal.getValues().values().forEach(name -> names.add(kind + " " + (names.size() + 1) + ": " + name));
        return names;
    }

    private static Optional<NetSource.Feature> featureIn(Message refusal) {
        return Arrays.stream(NetSource.Feature.values())
                .filter(feature ->
                        refusal.getRemedies().stream().flatMap(List::stream).anyMatch(feature::isNamedBy))
                .findFirst();
    }

    /** A choice must not start with a user's text, which Swing would take for HTML. */
    private static Optional<Integer> choose(String question, List<String> choices) {
        FutureTask<Integer> dialog = new FutureTask<>(() -> {
            JComboBox<String> choice = new JComboBox<>(choices.toArray(new String[0]));
            Object[] content = {Advice.paragraph(question), choice};
            int answer = JOptionPane.showConfirmDialog(null, content, "Import", JOptionPane.OK_CANCEL_OPTION);
            return answer == JOptionPane.OK_OPTION ? choice.getSelectedIndex() : null;
        });
        SwingUtilities.invokeLater(dialog);
        try {
            return Optional.ofNullable(dialog.get());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        } catch (ExecutionException e) {
            throw new IllegalStateException("the question could not be shown", e);
        }
    }

    /** That a net has no weights is left to the plug-ins, which offer to fit it. */
    static void showWarnings(List<Message> warnings) {
        String shown = warnings.stream()
                .filter(warning -> warning.getKind() != MessageKind.NO_WEIGHTS)
                .map(Advice::word)
                .collect(Collectors.joining("\n\n"));
        if (!shown.isEmpty()) {
            SwingUtilities.invokeLater(() -> Advice.show(null, "The net was imported", shown));
        }
    }
}
