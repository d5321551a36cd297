package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.swing.JComboBox;
import javax.swing.JOptionPane;
import javax.swing.SwingUtilities;
import org.processmining.slpnnative.prom.view.Advice;

/** What an import asks and tells in the desktop program, which gives an importer no form and shows no log. */
final class ImportDialogs {
    private static final String SEVERAL_POOLS = "with --pool: ";
    /** An entry of the reader's list of pools: a quoted name, and an id. */
    private static final Pattern POOL = Pattern.compile("\"((?:[^\"\\\\]|\\\\.)*+)\" \\(id \"([^\"]*)\"\\)");

    private ImportDialogs() {}

    /** The pools' names by their ids, if this is the refusal of a BPMN file that has several. */
    static Map<String, String> poolsIn(String message) {
        Map<String, String> pools = new LinkedHashMap<>();
        int list = message.indexOf(SEVERAL_POOLS);
        Matcher entry = POOL.matcher(list < 0 ? "" : message.substring(list));
        while (entry.find()) {
            pools.put(entry.group(2), entry.group(1).replaceAll("\\\\([\"\\\\])", "$1"));
        }
        return pools;
    }

    /** Returns the id of the chosen one. */
    static Optional<String> askPool(Map<String, String> pools) {
        FutureTask<Integer> question = new FutureTask<>(() -> {
            JComboBox<String> choice = new JComboBox<>();
            pools.values().forEach(name -> choice.addItem("Pool " + (choice.getItemCount() + 1) + ": " + name));
            Object[] content = {"This file has several pools. Which one is the net?", choice};
            int answer = JOptionPane.showConfirmDialog(null, content, "Import BPMN", JOptionPane.OK_CANCEL_OPTION);
            return answer == JOptionPane.OK_OPTION ? choice.getSelectedIndex() : null;
        });
        SwingUtilities.invokeLater(question);
        try {
            return Optional.ofNullable(question.get()).map(new ArrayList<>(pools.keySet())::get);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        } catch (ExecutionException e) {
            throw new IllegalStateException("the question for the pool could not be shown", e);
        }
    }

    /** That a net has no weights is left to the plug-ins, which offer to fit it. */
    static void showWarnings(List<String> warnings) {
        List<String> shown = warnings.stream()
                .filter(warning -> !warning.contains("has no weights"))
                .collect(Collectors.toList());
        if (!shown.isEmpty()) {
            SwingUtilities.invokeLater(() -> Advice.show(null, "The net was imported", String.join("\n\n", shown)));
        }
    }
}
