package org.processmining.slpnnative.prom;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetBuilder;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.prom.view.CaseLog;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/**
 * What we know of a net that we have made for ProM, whose own type has no room for it. So outcomes name the places as
 * the drawing does, it keeps its waits and events, and an answer comes beside that of the net's log.
 */
final class NetNotes {
    /** ProM's class compares by identity. */
    private static final Map<Object, NetNotes> BY_NET = Collections.synchronizedMap(new WeakHashMap<>());

    final List<String> placeNames;
    final List<String> eventNames;
    final List<Message> warnings;
    /** Opens the log that the net was made from. It is null if there is none. */
    final Supplier<EventLog> log;

    /** The same with its single cases, or null. */
    final CaseLog cases;

    final Consumer<NetBuilder> extras;

    private final double[] weights;

    private NetNotes(Net source, List<Message> warnings, Supplier<EventLog> log, CaseLog cases) {
        this.placeNames = source.getPlaceNames();
        this.eventNames = PluginSupport.eventNames(source);
        this.weights = source.getWeights();
        this.warnings = warnings;
        this.log = log;
        this.cases = cases;
        this.extras = PluginSupport.extrasOf(source);
    }

    static void keep(Object net, Net source, List<Message> warnings, Supplier<EventLog> log, CaseLog cases) {
        BY_NET.put(net, new NetNotes(source, warnings, log, cases));
    }

    /** Empty if the net is not ours, or if its size or its weights have been changed since. */
    static Optional<NetNotes> of(StochasticLabelledPetriNetSimpleWeights net) {
        return Optional.ofNullable(BY_NET.get(net)).filter(notes -> notes.areStillOf(net));
    }

    private boolean areStillOf(StochasticLabelledPetriNetSimpleWeights net) {
        double[] current = IntStream.range(0, net.getNumberOfTransitions())
                .mapToDouble(net::getTransitionWeight)
                .toArray();
        return placeNames.size() == net.getNumberOfPlaces() && Arrays.equals(weights, current);
    }
}
