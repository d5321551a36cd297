package org.processmining.slpnnative.prom;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.processmining.slpnnative.Net;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** A net of any of ProM's kinds, before it is copied to native memory. */
final class NetSource {
    private final Object original;
    private final Converter converter;
    private final Set<String> labels;
    private final boolean hasWeights;
    private final boolean hasPriorities;

    /** Makes the native copy. */
    interface Converter {
        Net convert(boolean usesPriorities);
    }

    NetSource(Object original, Converter converter, Set<String> labels, boolean hasWeights, boolean hasPriorities) {
        this.original = original;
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
                net, usesPriorities -> NetConverter.convert(net), NetConverter.labels(net), !isAllOnes, false);
    }

    /** The net as it is in ProM's workspace. */
    Object original() {
        return original;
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
        return new NetSource(original, usesPriorities -> converter.convert(false), labels, hasWeights, false);
    }

    Net open() {
        return converter.convert(hasPriorities);
    }
}
