package org.processmining.slpnnative.prom;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;

/**
 * A bare semantics, in which a transition's weight grows with the tokens that enable it. It hands out
 * its own state.
 */
class FakeSemantics implements StochasticLabelledPetriNetSemantics {
    private final FakeNet net;
    private byte[] state;

    FakeSemantics(FakeNet net) {
        this.net = net;
    }

    @Override
    public int getNumberOfTransitions() {
        return net.getNumberOfTransitions();
    }

    @Override
    public void setInitialState() {
        state = new byte[net.getNumberOfPlaces()];
        state[0] = (byte) net.isInInitialMarking(0);
    }

    @Override
    public void executeTransition(int transition) {
        state[net.getInputPlaces(transition)[0]]--;
        for (int place : net.getOutputPlaces(transition)) {
            state[place]++;
        }
    }

    @Override
    public BitSet getEnabledTransitions() {
        BitSet enabled = new BitSet();
        IntStream.range(0, getNumberOfTransitions())
                .filter(transition -> state[net.getInputPlaces(transition)[0]] > 0)
                .forEach(enabled::set);
        return enabled;
    }

    @Override
    public boolean isFinalState() {
        return getEnabledTransitions().isEmpty();
    }

    @Override
    public byte[] getState() {
        return state;
    }

    @Override
    public void setState(byte[] newState) {
        state = newState;
    }

    @Override
    public boolean isTransitionSilent(int transition) {
        return net.isTransitionSilent(transition);
    }

    @Override
    public String getTransitionLabel(int transition) {
        return net.getTransitionLabel(transition);
    }

    @Override
    public double getTransitionWeight(int transition) {
        return net.getTransitionWeight(transition) * state[net.getInputPlaces(transition)[0]];
    }

    @Override
    public double getTotalWeightOfEnabledTransitions() {
        return getEnabledTransitions().stream()
                .mapToDouble(this::getTransitionWeight)
                .sum();
    }

    @Override
    public FakeSemantics clone() {
        return new FakeSemantics(net);
    }
}
