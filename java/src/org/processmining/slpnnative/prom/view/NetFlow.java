package org.processmining.slpnnative.prom.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.processmining.slpnnative.Activities;
import org.processmining.slpnnative.Certainty;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetTransition;
import org.processmining.slpnnative.NetValue;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** A net with how often its transitions fire, and with the probabilities at its choices. */
final class NetFlow {
    /** A transition that fires less often than this in a case counts as dead. */
    static final double DEAD = 1e-4;

    final List<NetTransition> transitions;
    final List<String> transitionNames;
    final List<String> places;
    final long[] tokens;
    /** By transition, in seconds, or NaN. */
    final double[] waits;

    private final Activities activities;

    private final double[] firings;
    /** By place, the transitions that take from it. */
    private final List<List<Integer>> takers = new ArrayList<>();

    NetFlow(Net net, Activities activities) {
        this.activities = activities;
        transitions = net.getTransitions();
        transitionNames = TransitionNames.of(net);
        places = net.getPlaceNames();
        tokens = net.getInitialMarking();
        waits = net.getWaits();
        firings =
                activities.getFirings().stream().mapToDouble(NetValue::getValue).toArray();
        places.forEach(place -> takers.add(new ArrayList<>()));
        for (int index = 0; index < transitions.size(); index++) {
            for (int place : transitions.get(index).getInputs().keySet()) {
                takers.get(place).add(index);
            }
        }
    }

    boolean isExact() {
        return activities.getCertainty() == Certainty.EXACT;
    }

    /** In a case, on average. It is a lower bound unless the flow is exact. */
    double firings(int transition) {
        return firings[transition];
    }

    boolean isDead(int transition) {
        return firings[transition] + activities.getUnfollowed() < DEAD;
    }

    /** The shares that a transition takes at the choices before it, or nothing if there is none to tell. */
    String choice(int transition) {
        return transitions.get(transition).getInputs().keySet().stream()
                .map(place -> share(place, transition))
                .filter(OptionalDouble::isPresent)
                .map(share -> Numbers.roughPercent(share.getAsDouble()))
                .distinct()
                .collect(Collectors.joining(" / "));
    }

    /** The share of a place's tokens that a transition takes. Empty if there is no choice, or it is not known. */
    private OptionalDouble share(int place, int transition) {
        List<Integer> rivals = takers.get(place);
        ToDoubleFunction<Integer> taken = isDecidedByWeights(place)
                ? rival -> transitions.get(rival).getWeight()
                : rival -> firings[rival] * transitions.get(rival).getInputs().get(place);
        double total = rivals.stream().mapToDouble(taken).sum();
        boolean isKnown = isDecidedByWeights(place) || isExact() || activities.getUnfollowed() < DEAD * total;
        return rivals.size() > 1 && total > 0 && isKnown
                ? OptionalDouble.of(taken.applyAsDouble(transition) / total)
                : OptionalDouble.empty();
    }

    /** Whether the place's transitions are always enabled together. */
    private boolean isDecidedByWeights(int place) {
        return takers.get(place).stream()
                        .map(transitions::get)
                        .map(own -> Arrays.asList(own.getInputs(), own.getInhibitors(), own.getPriority()))
                        .distinct()
                        .count()
                == 1;
    }
}
