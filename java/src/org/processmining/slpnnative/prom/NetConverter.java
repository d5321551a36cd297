package org.processmining.slpnnative.prom;

import java.lang.reflect.Field;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetBuilder;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.Semantics;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** Copies a ProM net where its weights are fixed, and falls back on its semantics where they are not. */
final class NetConverter {
    private static final String PACKAGE = "org.processmining.stochasticlabelledpetrinets.";
    private static final String BASE_SEMANTICS = PACKAGE + "StochasticLabelledPetriNetSemanticsImpl";
    private static final String STOCK_SEMANTICS = PACKAGE + "StochasticLabelledPetriNetSemanticsSimpleWeightsImpl";

    private static final String STOCK_NET = PACKAGE + "StochasticLabelledPetriNetSimpleWeightsImpl";

    private static final ClassValue<Optional<Field>> NET_FIELD = new ClassValue<Optional<Field>>() {
        @Override
        protected Optional<Field> computeValue(Class<?> type) {
            if (!BASE_SEMANTICS.equals(type.getName())) {
                return type.getSuperclass() == null ? Optional.empty() : get(type.getSuperclass());
            }
            try {
                Field field = type.getDeclaredField("net");
                field.setAccessible(true);
                return Optional.of(field);
            } catch (ReflectiveOperationException | RuntimeException e) {
                return Optional.empty();
            }
        }
    };

    private NetConverter() {}

    static Net convert(StochasticLabelledPetriNet net) {
        StochasticLabelledPetriNetSimpleWeights fixed = withFixedWeights(net);
        return fixed != null ? copy(fixed) : convert(net.getDefaultSemantics());
    }

    static Net convert(StochasticLabelledPetriNetSemantics semantics) {
        StochasticLabelledPetriNetSimpleWeights fixed = withFixedWeights(semantics);
        if (fixed != null) {
            return copy(fixed);
        }
        StochasticLabelledPetriNet net = netBehind(semantics);
        for (int place = 0; net != null && place < net.getNumberOfPlaces(); place++) {
            if (net.isInInitialMarking(place) > Byte.MAX_VALUE) {
                throw new IllegalArgumentException("place " + place + " starts with " + net.isInInitialMarking(place)
                        + " tokens, but " + semantics.getClass().getName() + " counts only to 127");
            }
        }
        Semantics adapter = new SemanticsAdapter(semantics);
        // A subclass may keep more in its state, after the tokens.
        return PluginSupport.withSpellings(net == null ? Net.of(adapter) : Net.of(adapter, net.getNumberOfPlaces()));
    }

    /** Returns null unless the net behaves as its arcs and weights say. */
    static StochasticLabelledPetriNetSimpleWeights withFixedWeights(StochasticLabelledPetriNet net) {
        // Making ProM's semantics takes time in places times transitions.
        StochasticLabelledPetriNetSemantics semantics =
                STOCK_NET.equals(net.getClass().getName()) ? null : net.getDefaultSemantics();
        if (semantics == null && net instanceof StochasticLabelledPetriNetSimpleWeights) {
            return (StochasticLabelledPetriNetSimpleWeights) net;
        }
        return withFixedWeights(semantics);
    }

    /** The net behind ProM's stock semantics is far faster to use, and is not held to 127 tokens a place. */
    static StochasticLabelledPetriNetSimpleWeights withFixedWeights(StochasticLabelledPetriNetSemantics semantics) {
        StochasticLabelledPetriNet net =
                STOCK_SEMANTICS.equals(semantics.getClass().getName()) ? netBehind(semantics) : null;
        return net instanceof StochasticLabelledPetriNetSimpleWeights
                ? (StochasticLabelledPetriNetSimpleWeights) net
                : null;
    }

    static Set<String> labels(StochasticLabelledPetriNet net) {
        return IntStream.range(0, net.getNumberOfTransitions())
                .filter(index -> !net.isTransitionSilent(index))
                .mapToObj(net::getTransitionLabel)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
    }

    /** Returns null unless the semantics extends ProM's base class and that gives its net away. */
    private static StochasticLabelledPetriNet netBehind(StochasticLabelledPetriNetSemantics semantics) {
        Optional<Field> field = NET_FIELD.get(semantics.getClass());
        try {
            return field.isPresent() ? (StochasticLabelledPetriNet) field.get().get(semantics) : null;
        } catch (IllegalAccessException | ClassCastException e) {
            return null;
        }
    }

    static Net copy(StochasticLabelledPetriNetSimpleWeights net) {
        NetBuilder builder = Net.builder();
        Optional<NetNotes> notes = NetNotes.of(net);
        notes.ifPresent(own -> own.warnings.forEach(builder::addWarningMessage));

        for (int place = 0; place < net.getNumberOfPlaces(); place++) {
            if (notes.isPresent()) {
                builder.addPlace(notes.get().placeNames.get(place), net.isInInitialMarking(place));
            } else {
                builder.addPlace(net.isInInitialMarking(place));
            }
        }
        for (int index = 0; index < net.getNumberOfTransitions(); index++) {
            double weight = net.getTransitionWeight(index);
            NetBuilder.Transition transition = net.isTransitionSilent(index)
                    ? builder.addSilentTransition(weight)
                    : builder.addTransition(net.getTransitionLabel(index), weight);
            transition.from(net.getInputPlaces(index)).to(net.getOutputPlaces(index));
        }
        notes.ifPresent(own -> own.extras.accept(builder));
        return PluginSupport.withSpellings(builder.build());
    }
}
