package org.processmining.slpnnative.prom;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.MessagePart;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** A net of any of ProM's kinds, before it is copied to native memory. */
final class NetSource {
    private final Object original;
    private final Converter converter;
    private final Set<String> labels;
    private final boolean hasWeights;
    private final Set<Feature> features;

    /** What ProM's own stochastic analyses ignore, and its stochastic labelled net cannot hold. */
    enum Feature {
        PRIORITIES("priorities", "Ignore the net's priorities and delays, and use its weights alone"),
        FINAL_MARKINGS(
                "final-markings", "Ignore the net's final markings, and let a case end wherever nothing is enabled");

        final String property;
        final String offer;

        Feature(String option, String offer) {
            this.property = "slpn." + option;
            this.offer = offer;
        }

        boolean isNamedBy(MessagePart part) {
            return part.getOption()
                    .filter(own -> property.equals("slpn." + own) || this == PRIORITIES && "timed".equals(own))
                    .isPresent();
        }

        ReadOptions ignoredIn(ReadOptions format) {
            return this == PRIORITIES
                    ? format.withPriorities(ReadOptions.Priorities.IGNORE)
                    : format.withFinalMarkings(ReadOptions.FinalMarkings.IGNORE);
        }
    }

    /** Makes the native copy. */
    interface Converter {
        Net convert(Set<Feature> used);
    }

    NetSource(Object original, Converter converter, Set<String> labels, boolean hasWeights, Set<Feature> features) {
        this.original = original;
        this.converter = converter;
        this.labels = labels;
        this.hasWeights = hasWeights;
        this.features = features;
    }

    static NetSource of(StochasticLabelledPetriNet net) {
        boolean isAllOnes = net instanceof StochasticLabelledPetriNetSimpleWeights
                && IntStream.range(0, net.getNumberOfTransitions())
                        .allMatch(index ->
                                ((StochasticLabelledPetriNetSimpleWeights) net).getTransitionWeight(index) == 1);
        Set<String> labels = new HashSet<>(NetConverter.labels(net));
        notesOf(net).ifPresent(notes -> labels.addAll(notes.eventNames));
        return new NetSource(net, used -> NetConverter.convert(net), labels, !isAllOnes, EnumSet.noneOf(Feature.class));
    }

    private static Optional<NetNotes> notesOf(Object net) {
        return Optional.of(net)
                .filter(StochasticLabelledPetriNetSimpleWeights.class::isInstance)
                .flatMap(own -> NetNotes.of((StochasticLabelledPetriNetSimpleWeights) own));
    }

    /** The net as it is in ProM's workspace. */
    Object original() {
        return original;
    }

    /** As the net has them, escaped or not, and with a BPMN model's named events. */
    Set<String> labels() {
        return labels;
    }

    /** As a specification names them. */
    Set<String> activities() {
        Map<String, List<String>> spellings = PluginSupport.spellings(labels);
        return labels.stream()
                .map(label -> spellings.getOrDefault(label, Collections.singletonList(label)))
                .map(own -> own.get(own.size() - 1))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    boolean hasWeights() {
        return hasWeights;
    }

    /** Those that the net has, and that are not ignored. */
    Set<Feature> features() {
        return features;
    }

    NetSource ignoring(Feature feature) {
        Set<Feature> others = EnumSet.noneOf(Feature.class);
        others.addAll(features);
        others.remove(feature);
        return new NetSource(original, converter, labels, hasWeights, others);
    }

    Net open() {
        return converter.convert(features);
    }

    /** With the log that it was fitted to or discovered from, if there is one. */
    Net openWithLog(Options options) {
        return openWith(notes -> notes.log, options);
    }

    /** The same with the times of that log's cases. */
    Net openWithCases(Options options) {
        return openWith(notes -> notes.cases == null ? notes.log : notes.cases::openWithCases, options);
    }

    private Net openWith(Function<NetNotes, Supplier<EventLog>> logOf, Options options) {
        Optional<Supplier<EventLog>> known = notesOf(original).map(logOf);
        if (!known.isPresent()) {
            return open();
        }
        try (Net net = open();
                EventLog log = known.get().get()) {
            return net.withLog(log, options);
        }
    }
}
