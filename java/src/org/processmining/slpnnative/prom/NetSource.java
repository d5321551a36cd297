package org.processmining.slpnnative.prom;

import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Net;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** A net of any of ProM's kinds, before it is copied to native memory. */
final class NetSource {
    private final Converter converter;
    private final Set<String> labels;
    private final boolean hasWeights;
    private final boolean hasPriorities;

    /** Makes the native copy. */
    interface Converter {
        Net convert(UnaryOperator<String> relabel, boolean usesPriorities);
    }

    NetSource(Converter converter, Set<String> labels, boolean hasWeights, boolean hasPriorities) {
        this.converter = converter;
        this.labels = labels;
        this.hasWeights = hasWeights;
        this.hasPriorities = hasPriorities;
    }

    static NetSource of(StochasticLabelledPetriNet net) {
        boolean isAllOnes = net instanceof StochasticLabelledPetriNetSimpleWeights
                && IntStream.range(0, net.getNumberOfTransitions())
                        .allMatch(index ->
                                ((StochasticLabelledPetriNetSimpleWeights) net).getTransitionWeight(index) == 1);
        return new NetSource(
                (relabel, usesPriorities) -> NetConverter.convert(net, relabel),
                NetConverter.labels(net),
                !isAllOnes,
                false);
    }

    /** As the net has them, escaped or not. */
    Set<String> labels() {
        return labels;
    }

    /** As a specification names them. */
    Set<String> activities() {
        return labels.stream().map(EscapedLabels.mending(labels)).collect(Collectors.toCollection(TreeSet::new));
    }

    boolean hasWeights() {
        return hasWeights;
    }

    boolean hasPriorities() {
        return hasPriorities;
    }

    NetSource withoutPriorities() {
        return new NetSource((relabel, usesPriorities) -> converter.convert(relabel, false), labels, hasWeights, false);
    }

    Net open() {
        return converter.convert(EscapedLabels.mending(labels), hasPriorities);
    }

    Net openFor(EventLog log) {
        return converter.convert(EscapedLabels.matching(labels, log.getActivities()), hasPriorities);
    }
}
