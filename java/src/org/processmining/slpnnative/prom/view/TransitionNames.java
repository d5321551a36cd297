package org.processmining.slpnnative.prom.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetTransition;
import org.processmining.slpnnative.PluginSupport;

/** What the views call a net's transitions. */
final class TransitionNames {
    private TransitionNames() {}

    /**
     * By index. A silent one goes by its choice and by its places, which the drawing shows, or else by its number. One
     * that has a namesake comes with its places too.
     */
    static List<String> of(Net net) {
        List<String> names = new ArrayList<>(net.getLabels());
        List<NetTransition> transitions = net.hasStructure() ? net.getTransitions() : null;
        List<String> places = net.hasStructure() ? net.getPlaceNames() : null;
        List<String> choices = net.hasStructure() ? PluginSupport.silentChoices(net) : null;
        Map<String, Long> uses = names.stream()
                .filter(Objects::nonNull)
                .collect(Collectors.groupingBy(own -> own, Collectors.counting()));
        for (int index = 0; index < names.size(); index++) {
            if (names.get(index) == null) {
                names.set(
                        index,
                        transitions == null
                                ? "silent #" + index
                                : silent(transitions.get(index), choices.get(index), places));
            } else if (transitions != null && uses.get(names.get(index)) > 1) {
                names.set(index, names.get(index) + " (" + arcs(transitions.get(index), places) + ")");
            }
        }
        return names;
    }

    private static String silent(NetTransition transition, String choice, List<String> places) {
        return "silent" + (choice == null ? "" : ", " + choice) + ": " + arcs(transition, places);
    }

    private static String arcs(NetTransition transition, List<String> places) {
        return list(transition.getInputs(), places) + " \u2192 " + list(transition.getOutputs(), places);
    }

    private static String list(Map<Integer, Long> arcs, List<String> places) {
        return arcs.isEmpty()
                ? "nothing"
                : arcs.keySet().stream().map(places::get).collect(Collectors.joining(" + "));
    }
}
