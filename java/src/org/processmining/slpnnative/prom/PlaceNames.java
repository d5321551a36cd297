package org.processmining.slpnnative.prom;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/**
 * ProM's stochastic labelled net has no names for its places. Those that we make keep theirs here, so that outcomes
 * name the places as the drawing does.
 */
final class PlaceNames {
    /** ProM's class compares by identity. */
    private static final Map<Object, List<String>> BY_NET = Collections.synchronizedMap(new WeakHashMap<>());

    private PlaceNames() {}

    static void keep(Object net, List<String> names) {
        BY_NET.put(net, names);
    }

    /** Empty if the net is not ours, or if places were added to it. */
    static Optional<List<String>> of(StochasticLabelledPetriNet net) {
        return Optional.ofNullable(BY_NET.get(net)).filter(names -> names.size() == net.getNumberOfPlaces());
    }
}
