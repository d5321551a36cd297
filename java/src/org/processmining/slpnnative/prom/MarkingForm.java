package org.processmining.slpnnative.prom;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import javax.swing.JComboBox;
import org.processmining.contexts.uitopia.UIPluginContext;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.models.graphbased.directed.petrinet.PetrinetGraph;
import org.processmining.models.semantics.petrinet.Marking;

/** Asks which of the workspace's markings a net starts in, where ProM has connected none to it. */
final class MarkingForm {
    private MarkingForm() {}

    /** It asks only in the desktop program. */
    static NetSource sourceOf(PluginContext context, PetrinetGraph net) {
        Optional<Marking> connected = GraphConverter.connectedMarking(context, net);
        if (connected.isPresent() || !Workspace.isDesktop(context)) {
            return GraphConverter.sourceOf(net, connected.orElse(null));
        }
        // A miner's final marking is in the workspace too, and a net that started there would do nothing.
        List<Marking> markings = Workspace.all(context, Marking.class).stream()
                .filter(marking -> tokensIn(net, marking) == marking.size())
                .filter(marking -> GraphConverter.canLeave(net, marking))
                .sorted(Comparator.comparing(Marking::toString))
                .collect(Collectors.toList());
        if (markings.isEmpty()) {
            return GraphConverter.sourceOf(net, null);
        }
        JComboBox<String> choice = new JComboBox<>();
        markings.forEach(marking -> choice.addItem(inWords(net, marking)));
        choice.addItem("A token in the place that has no incoming arcs");
        Form form = new Form(null);
        form.addRow("ProM does not know this net's initial marking. Where does it start?", choice);
        NetSource chosen = form.ask((UIPluginContext) context, "Initial marking", () -> {
            int index = choice.getSelectedIndex();
            return GraphConverter.sourceOf(net, index < markings.size() ? markings.get(index) : null);
        });
        if (chosen == null) {
            throw new CancellationException();
        }
        return chosen;
    }

    private static String inWords(PetrinetGraph net, Marking marking) {
        return net.getPlaces().stream()
                .filter(place -> marking.occurrences(place) > 0)
                .map(place -> marking.occurrences(place) + " in \"" + place.getLabel() + "\"")
                .collect(Collectors.joining(", ", "Tokens: ", ""));
    }

    private static int tokensIn(PetrinetGraph net, Marking marking) {
        return net.getPlaces().stream().mapToInt(marking::occurrences).sum();
    }
}
