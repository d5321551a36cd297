package org.processmining.slpnnative.prom;

import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.InvalidInputException;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.MessageKind;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetTransition;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.prom.view.CaseLog;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeightsImpl;

/** Turns our nets into ProM's own. */
final class ProMNets {

    private ProMNets() {}

    static StochasticLabelledPetriNetSimpleWeights convert(Net net) {
        return convert(net, Collections.emptyList(), null);
    }

    /** The net of a fit or a discovery. It knows its log, and every answer warns if it is far from that. */
    static StochasticLabelledPetriNetSimpleWeights measured(ConformanceResult result) {
        List<Message> warnings = result.getWarningMessages().stream()
                .filter(warning -> warning.getKind() == MessageKind.FAR_FROM_LOG)
                .collect(Collectors.toList());
        try (Net weighted = result.openNet()) {
            return convert(weighted, warnings, result);
        }
    }

    /** The net's conformance to its log is null if it has none. */
    static StochasticLabelledPetriNetSimpleWeights convert(
            Net net, List<Message> warnings, ConformanceResult measured) {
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
        if (measured == null) {
            NetNotes.keep(own, net, warnings, null, null);
        } else {
            NetNotes.keep(
                    own, net, warnings, measured::openLog, CaseLog.of(measured).orElse(null));
        }
        return (StochasticLabelledPetriNetSimpleWeights) own;
    }

    /** Throws an {@link IllegalArgumentException} for a net that would lose something. */
    static void requireHoldable(Net net) {
        if (!net.hasStructure()) {
            throw new IllegalArgumentException(
                    "this net's weights depend on its state, so it has none to keep or to fit");
        }
        try {
            PluginSupport.requireHoldable(net);
        } catch (InvalidInputException refusal) {
            throw new IllegalArgumentException(refusal.getMessage(), refusal);
        }
    }
}
