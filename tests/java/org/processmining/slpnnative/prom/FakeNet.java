package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** A ProM net whose place 0 has the initial tokens. */
final class FakeNet implements StochasticLabelledPetriNetSimpleWeights {
    private final int tokens;
    private final List<String> labels = new ArrayList<>();
    private final List<Double> weights = new ArrayList<>();
    private final List<int[]> arcs = new ArrayList<>();

    FakeNet(int tokens) {
        this.tokens = tokens;
    }

    /** Adds a transition that takes one token and puts one on each of some places. A null label is silent. */
    FakeNet with(String label, double weight, int from, int... to) {
        labels.add(label);
        weights.add(weight);
        arcs.add(IntStream.concat(IntStream.of(from), Arrays.stream(to)).toArray());
        return this;
    }

    void setWeight(int transition, double weight) {
        weights.set(transition, weight);
    }

    @Override
    public int getNumberOfTransitions() {
        return labels.size();
    }

    @Override
    public int getNumberOfPlaces() {
        return 1 + arcs.stream().flatMapToInt(Arrays::stream).max().orElse(0);
    }

    @Override
    public String getTransitionLabel(int transition) {
        return labels.get(transition);
    }

    @Override
    public boolean isTransitionSilent(int transition) {
        return labels.get(transition) == null;
    }

    @Override
    public int isInInitialMarking(int place) {
        return place == 0 ? tokens : 0;
    }

    @Override
    public int[] getInputPlaces(int transition) {
        return new int[] {arcs.get(transition)[0]};
    }

    @Override
    public int[] getOutputPlaces(int transition) {
        return Arrays.stream(arcs.get(transition)).skip(1).toArray();
    }

    @Override
    public int[] getInputTransitions(int place) {
        return IntStream.range(0, arcs.size())
                .filter(transition -> Arrays.stream(getOutputPlaces(transition)).anyMatch(output -> output == place))
                .toArray();
    }

    @Override
    public int[] getOutputTransitions(int place) {
        return IntStream.range(0, arcs.size())
                .filter(transition -> arcs.get(transition)[0] == place)
                .toArray();
    }

    @Override
    public double getTransitionWeight(int transition) {
        return weights.get(transition);
    }

    /** Null, so that the net itself is used. {@link FakeSemantics} is the other way in. */
    @Override
    public StochasticLabelledPetriNetSemantics getDefaultSemantics() {
        return null;
    }
}
