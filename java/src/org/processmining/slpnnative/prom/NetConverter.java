package org.processmining.slpnnative.prom;

import java.lang.reflect.Field;
import java.util.function.UnaryOperator;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetBuilder;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** Copies a ProM net where its weights are fixed, and falls back on its semantics where they are not. */
final class NetConverter {
    private static final String PACKAGE = "org.processmining.stochasticlabelledpetrinets.";
    private static final String BASE_SEMANTICS = PACKAGE + "StochasticLabelledPetriNetSemanticsImpl";
    private static final String STOCK_SEMANTICS = PACKAGE + "StochasticLabelledPetriNetSemanticsSimpleWeightsImpl";

    private NetConverter() {}

    static Net convert(StochasticLabelledPetriNet net, UnaryOperator<String> relabel) {
        StochasticLabelledPetriNetSemantics semantics = net.getDefaultSemantics();
        if (semantics == null && net instanceof StochasticLabelledPetriNetSimpleWeights) {
            return copy((StochasticLabelledPetriNetSimpleWeights) net, relabel);
        }
        return convert(semantics, relabel);
    }

    /** The net behind ProM's stock semantics is far faster to use, and is not held to 127 tokens a place. */
    static Net convert(StochasticLabelledPetriNetSemantics semantics, UnaryOperator<String> relabel) {
        StochasticLabelledPetriNet net = netBehind(semantics);
        if (net instanceof StochasticLabelledPetriNetSimpleWeights
                && STOCK_SEMANTICS.equals(semantics.getClass().getName())) {
            return copy((StochasticLabelledPetriNetSimpleWeights) net, relabel);
        }
        for (int place = 0; net != null && place < net.getNumberOfPlaces(); place++) {
            if (net.isInInitialMarking(place) > Byte.MAX_VALUE) {
                throw new IllegalArgumentException("place " + place + " starts with " + net.isInInitialMarking(place)
                        + " tokens, but " + semantics.getClass().getName() + " counts only to 127");
            }
        }
        return Net.of(new SemanticsAdapter(semantics, relabel));
    }

    /** Returns null unless the semantics extends ProM's base class and that gives its net away. */
    private static StochasticLabelledPetriNet netBehind(StochasticLabelledPetriNetSemantics semantics) {
        for (Class<?> type = semantics.getClass(); type != null; type = type.getSuperclass()) {
            if (BASE_SEMANTICS.equals(type.getName())) {
                try {
                    Field field = type.getDeclaredField("net");
                    field.setAccessible(true);
                    return (StochasticLabelledPetriNet) field.get(semantics);
                } catch (ReflectiveOperationException | RuntimeException e) {
                    return null;
                }
            }
        }
        return null;
    }

    private static Net copy(StochasticLabelledPetriNetSimpleWeights net, UnaryOperator<String> relabel) {
        NetBuilder builder = Net.builder();
        for (int place = 0; place < net.getNumberOfPlaces(); place++) {
            builder.addPlace(net.isInInitialMarking(place));
        }
        for (int index = 0; index < net.getNumberOfTransitions(); index++) {
            double weight = net.getTransitionWeight(index);
            NetBuilder.Transition transition = net.isTransitionSilent(index)
                    ? builder.addSilentTransition(weight)
                    : builder.addTransition(relabel.apply(net.getTransitionLabel(index)), weight);
            transition.from(net.getInputPlaces(index)).to(net.getOutputPlaces(index));
        }
        return builder.build();
    }
}
