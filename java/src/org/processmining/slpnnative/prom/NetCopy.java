package org.processmining.slpnnative.prom;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.PreparedTraces;
import org.processmining.slpnnative.Slpn;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** A ProM net in native memory, kept for as long as calls ask about one that looks the same. */
final class NetCopy {
    /** The last copy of each thread. One that is collected frees its native memory. */
    private static final ThreadLocal<SoftReference<NetCopy>> LAST = new ThreadLocal<>();

    private final int[] tokens;
    private final String[] labels;
    private final int[][] inputs;
    private final int[][] outputs;
    private Net net;
    private double[] weights;
    private PreparedTraces traces;

    private NetCopy(StochasticLabelledPetriNetSimpleWeights original) {
        tokens = IntStream.range(0, original.getNumberOfPlaces())
                .map(original::isInInitialMarking)
                .toArray();
        int count = original.getNumberOfTransitions();
        labels = IntStream.range(0, count)
                .mapToObj(index -> label(original, index))
                .toArray(String[]::new);
        inputs = IntStream.range(0, count)
                .mapToObj(index -> original.getInputPlaces(index).clone())
                .toArray(int[][]::new);
        outputs = IntStream.range(0, count)
                .mapToObj(index -> original.getOutputPlaces(index).clone())
                .toArray(int[][]::new);
        net = NetConverter.copy(original);
        weights = net.getWeights();
    }

    static NetCopy of(StochasticLabelledPetriNetSimpleWeights original) {
        SoftReference<NetCopy> last = LAST.get();
        NetCopy copy = last == null ? null : last.get();
        if (copy == null || !copy.hasStructureOf(original)) {
            if (copy != null) {
                LAST.remove();
                copy.release();
            }
            copy = new NetCopy(original);
            LAST.set(new SoftReference<>(copy));
        }
        copy.takeWeightsOf(original);
        return copy;
    }

    /** It stays open. */
    Net net() {
        return net;
    }

    /** It stays open. */
    PreparedTraces traces() {
        if (traces == null) {
            traces = Slpn.prepareTraces(net);
        }
        return traces;
    }

    private void release() {
        net.close();
        if (traces != null) {
            traces.close();
            traces = null;
        }
    }

    private static String label(StochasticLabelledPetriNet original, int transition) {
        return original.isTransitionSilent(transition) ? null : original.getTransitionLabel(transition);
    }

    private boolean hasStructureOf(StochasticLabelledPetriNet original) {
        boolean isSame =
                original.getNumberOfPlaces() == tokens.length && original.getNumberOfTransitions() == labels.length;
        for (int place = 0; isSame && place < tokens.length; place++) {
            isSame = original.isInInitialMarking(place) == tokens[place];
        }
        for (int index = 0; isSame && index < labels.length; index++) {
            isSame = Objects.equals(label(original, index), labels[index])
                    && Arrays.equals(original.getInputPlaces(index), inputs[index])
                    && Arrays.equals(original.getOutputPlaces(index), outputs[index]);
        }
        return isSame;
    }

    private void takeWeightsOf(StochasticLabelledPetriNetSimpleWeights original) {
        int same = 0;
        while (same < weights.length && original.getTransitionWeight(same) == weights[same]) {
            same++;
        }
        if (same < weights.length) {
            double[] current = IntStream.range(0, weights.length)
                    .mapToDouble(original::getTransitionWeight)
                    .toArray();
            Net reweighted = net.withWeights(current);
            release();
            net = reweighted;
            weights = current;
        }
    }
}
