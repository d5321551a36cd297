package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.FitResult;
import org.processmining.slpnnative.InvalidInputException;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetTransition;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeightsImpl;

/** Turns our nets into ProM's own. */
final class ProMNets {
    /** ProM repeats a place for each token of an arc. */
    private static final long HEAVIEST_ARC = 1_000_000;

    private ProMNets() {}

    static StochasticLabelledPetriNetSimpleWeights convert(Net net) {
        return convert(net, Collections.emptyList());
    }

    /** If the fit has found the net to be far from the log, every later answer from it warns of that. */
    static StochasticLabelledPetriNetSimpleWeights fitted(FitResult fit) {
        List<String> warnings = new ArrayList<>();
        fit.getActivities().flatMap(Activities::getFarOffExample).ifPresent(example -> {
            // The fit's own warning goes on from the example with what to do.
            String explained = fit.getWarnings().stream()
                    .filter(warning -> warning.contains(example))
                    .map(warning -> warning.substring(warning.indexOf(example)))
                    .findFirst()
                    .orElse(example);
            warnings.add("this net is far from the log that it was fitted to: " + explained);
        });
        try (Net weighted = fit.getAfter().openNet()) {
            return convert(weighted, warnings);
        }
    }

    private static StochasticLabelledPetriNetSimpleWeights convert(Net net, List<String> warnings) {
        requireHoldable(net);
        StochasticLabelledPetriNetSimpleWeightsImpl own = new StochasticLabelledPetriNetSimpleWeightsImpl();
        for (long tokens : net.getInitialMarking()) {
            int place = own.addPlace();
            if (tokens > 0) {
                own.addPlaceToInitialMarking(place, (int) tokens);
            }
        }
        for (NetTransition transition : net.getTransitions()) {
            int index = own.addTransition(transition.getLabel().orElse(null), transition.getWeight());
            transition
                    .getInputs()
                    .forEach((place, tokens) -> own.addPlaceTransitionArc(place, index, tokens.intValue()));
            transition
                    .getOutputs()
                    .forEach((place, tokens) -> own.addTransitionPlaceArc(index, place, tokens.intValue()));
        }
        NetNotes.keep(own, net, warnings);
        return (StochasticLabelledPetriNetSimpleWeights) own;
    }

    /** Throws an {@link IllegalArgumentException} for a net that would lose something. */
    static void requireHoldable(Net net) {
        if (!net.hasStructure()) {
            throw new IllegalArgumentException(
                    "this net's weights depend on its state, so it has none to keep or to fit");
        }
        if (Arrays.stream(net.getInitialMarking()).anyMatch(tokens -> tokens > Integer.MAX_VALUE)) {
            throw cannotHold("over 2^31 tokens in a place");
        }
        List<NetTransition> transitions = net.getTransitions();
        for (int index = 0; index < transitions.size(); index++) {
            NetTransition transition = transitions.get(index);
            String name = "transition " + index + " (" + transition.getLabel().orElse("silent") + ")";
            if (transition.getPriority() != transitions.get(0).getPriority()) {
                throw cannotHold("the priority of " + name
                        + "; ignore priorities in the form, or with -Dslpn.priorities=ignore");
            }
            if (!transition.getInhibitors().isEmpty() || !transition.getResets().isEmpty()) {
                throw cannotHold("the inhibitor or reset arc of " + name + "; the slpn program keeps it in PNML");
            }
            Stream<Long> arcs =
                    Stream.concat(transition.getInputs().values().stream(), transition.getOutputs().values().stream());
            if (arcs.anyMatch(tokens -> tokens > HEAVIEST_ARC)) {
                throw cannotHold("the arc weight of over a million at " + name);
            }
        }
        try {
            net.requireNoFinalMarkingsNeeded("ProM's stochastic labelled Petri net");
        } catch (InvalidInputException needed) {
            throw new IllegalArgumentException(needed.getMessage(), needed);
        }
    }

    private static IllegalArgumentException cannotHold(String feature) {
        return new IllegalArgumentException("ProM's stochastic labelled Petri net cannot hold " + feature);
    }
}
