package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * One net, to be asked about many traces one at a time. What a call finds out about its markings serves the next.
 *
 * @see Slpn#prepareTraces
 */
public final class PreparedTraces implements AutoCloseable {
    private final Handle handle = new Handle(Wire.prepareTraces(new Call()), "prepared net");
    private final Net net;
    private final Options usualOptions;
    private final Map<String, Integer> transitionByLabel = new HashMap<>();
    /** A trace with one of these changes the net's labels, so what earlier calls have found does not serve it. */
    private final Set<String> otherSpellings = new HashSet<>();

    PreparedTraces(Net original, Options options) {
        usualOptions = options;
        net = original.withWeights(original.getWeights());
        List<String> labels = net.getLabels();
        IntStream.range(0, labels.size()).forEach(index -> transitionByLabel.put(labels.get(index), index));
        for (Wire.TransitionData transition : net.structure().transitions) {
            transition.spellings.stream()
                    .filter(spelling -> !spelling.equals(transition.label))
                    .forEach(otherSpellings::add);
        }
    }

    /** Returns the probability of a trace, with the options that this was prepared with. */
    public Probability probability(List<String> trace) {
        return probability(trace, usualOptions);
    }

    /** Returns the probability of a trace. It need not warn of activities that the net lacks. */
    public Probability probability(List<String> trace, Options options) {
        List<String> own = new ArrayList<>(trace);
        if (!otherSpellings.isEmpty() && !Collections.disjoint(otherSpellings, own)) {
            return Slpn.traceProbability(net, own, options);
        }
        int[] events = new int[own.size()];
        Integer lacking = net.getLabels().size();
        List<String> unknown = new ArrayList<>();
        for (int event = 0; event < events.length; event++) {
            events[event] = transitionByLabel.getOrDefault(Objects.requireNonNull(own.get(event), "activity"), lacking);
            if (events[event] == lacking) {
                unknown.add(own.get(event));
            }
        }
        Call call = new Call(options);
        call.proceed(Phase.SOLVING, Double.NaN);
        Wire.QuickProbability quick = Wire.preparedTrace(call, handle, net.handle(), events, unknown);
        return quick == null ? Slpn.traceProbability(net, own, options) : new Probability(quick, own);
    }

    /** Frees the native memory, as soon as the running calls have ended. */
    @Override
    public void close() {
        handle.close();
        net.close();
    }
}
