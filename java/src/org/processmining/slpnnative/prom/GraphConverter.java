package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.processmining.acceptingpetrinet.models.AcceptingPetriNet;
import org.processmining.framework.connections.Connection;
import org.processmining.framework.connections.ConnectionCannotBeObtained;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.models.connections.petrinets.behavioral.InitialMarkingConnection;
import org.processmining.models.graphbased.directed.petrinet.PetrinetEdge;
import org.processmining.models.graphbased.directed.petrinet.PetrinetGraph;
import org.processmining.models.graphbased.directed.petrinet.StochasticNet;
import org.processmining.models.graphbased.directed.petrinet.elements.Arc;
import org.processmining.models.graphbased.directed.petrinet.elements.InhibitorArc;
import org.processmining.models.graphbased.directed.petrinet.elements.Place;
import org.processmining.models.graphbased.directed.petrinet.elements.ResetArc;
import org.processmining.models.graphbased.directed.petrinet.elements.TimedTransition;
import org.processmining.models.graphbased.directed.petrinet.elements.Transition;
import org.processmining.models.semantics.petrinet.Marking;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetBuilder;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.ReadOptions;

/** Hands the nets that ProM's miners and weight estimators give to the rules of our PNML reader. */
final class GraphConverter {
    private final PetrinetGraph graph;
    private final Map<Place, Integer> tokens = new LinkedHashMap<>();
    private final List<Marking> finalMarkings = new ArrayList<>();

    /** The marking may be null or empty if the net has one source place. */
    private GraphConverter(PetrinetGraph graph, Marking initial) {
        this.graph = graph;
        graph.getPlaces().forEach(place -> tokens.put(place, initial == null ? 0 : initial.occurrences(place)));
        if (initial != null
                && tokens.values().stream().mapToInt(Integer::intValue).sum() != initial.size()) {
            throw new IllegalArgumentException("the marking has tokens on places of another net");
        }
    }

    /** Whether an arc leaves one of the marked places. */
    static boolean canLeave(PetrinetGraph net, Marking marking) {
        return net.getEdges().stream().anyMatch(edge -> marking.occurrences(edge.getSource()) > 0);
    }

    static NetSource sourceOf(PetrinetGraph net, Marking initial) {
        return new GraphConverter(net, initial).source(net);
    }

    static NetSource sourceOf(AcceptingPetriNet net) {
        GraphConverter converter = new GraphConverter(net.getNet(), net.getInitialMarking());
        if (net.getFinalMarkings() != null) {
            net.getFinalMarkings().stream().filter(Objects::nonNull).forEach(converter.finalMarkings::add);
        }
        return converter.source(net);
    }

    /** With the marking that ProM has connected to the net, if it has one. */
    static NetSource sourceOf(PluginContext context, PetrinetGraph net) {
        return sourceOf(net, connectedMarking(context, net).orElse(null));
    }

    static Optional<Marking> connectedMarking(PluginContext context, PetrinetGraph net) {
        try {
            Connection connection =
                    context.getConnectionManager().getFirstConnection(InitialMarkingConnection.class, context, net);
            return Optional.ofNullable(connection.getObjectWithRole(InitialMarkingConnection.MARKING));
        } catch (ConnectionCannotBeObtained e) {
            return Optional.empty();
        }
    }

    private NetSource source(Object original) {
        List<String> names = graph.getTransitions().stream()
                .filter(own -> !own.isInvisible())
                .map(GraphConverter::nameOf)
                .collect(Collectors.toList());
        Set<String> labels = new TreeSet<>(PluginSupport.visibleNames(names));
        boolean races = races();
        boolean hasWeights = races || graph.getTransitions().stream().anyMatch(own -> weight(own) != 1);
        long priorities = graph.getTransitions().stream()
                .map(GraphConverter::priority)
                .distinct()
                .count();
        Set<NetSource.Feature> features = EnumSet.noneOf(NetSource.Feature.class);
        if (priorities > 1 || races) {
            features.add(NetSource.Feature.PRIORITIES);
        }
        if (!finalMarkings.isEmpty()) {
            features.add(NetSource.Feature.FINAL_MARKINGS);
        }
        features.removeIf(feature -> "ignore".equals(System.getProperty(feature.property)));
        return new NetSource(original, this::convert, labels, hasWeights, features);
    }

    private Net convert(Set<NetSource.Feature> used) {
        NetBuilder builder = Net.builder();
        Map<Object, Integer> places = new HashMap<>();
        tokens.forEach(
                (place, count) -> places.put(place, builder.addPlace(Objects.toString(place.getLabel(), ""), count)));
        Map<Object, NetBuilder.Transition> transitions = new HashMap<>();
        for (Transition own : graph.getTransitions()) {
            NetBuilder.Transition added = own.isInvisible()
                    ? builder.addSilentTransition(own.getLabel(), weight(own))
                    : builder.addTransition(nameOf(own), weight(own));
            transitions.put(own, added.priority(priority(own)));
            if (isTimed(own)) {
                double[] parameters = ((TimedTransition) own).getDistributionParameters();
                added.timed(
                        ((TimedTransition) own).getDistributionType().name(),
                        parameters == null ? new double[0] : parameters);
            }
        }
        addArcs(places, transitions);
        policy().ifPresent(policy -> builder.race(races()));
        policy().map(any -> ((StochasticNet) graph).getTimeUnit()).ifPresent(unit -> builder.timeUnit(unit.name()));
        if (used.contains(NetSource.Feature.FINAL_MARKINGS)) {
            finalMarkings.forEach(marking -> builder.addFinalMarking(tokensOf(marking, places)));
        }
        long unweighted =
                graph.getTransitions().stream().filter(own -> !isWeighted(own)).count();
        return PluginSupport.buildGraph(builder, (int) unweighted, format(used));
    }

    private static ReadOptions format(Set<NetSource.Feature> used) {
        String initial = System.getProperty("slpn.initial");
        ReadOptions format = initial == null
                ? ReadOptions.defaults()
                : ReadOptions.defaults().withInitial(initial);
        if ("weights".equals(System.getProperty("slpn.timed"))) {
            format = format.withTimed(ReadOptions.Timed.WEIGHTS);
        }
        return used.contains(NetSource.Feature.PRIORITIES) ? format : NetSource.Feature.PRIORITIES.ignoredIn(format);
    }

    private static int[] tokensOf(Marking marking, Map<Object, Integer> places) {
        return places.entrySet().stream()
                .flatMapToInt(place ->
                        IntStream.range(0, marking.occurrences(place.getKey())).map(any -> place.getValue()))
                .toArray();
    }

    private Optional<StochasticNet.ExecutionPolicy> policy() {
        boolean isStochastic =
                graph.getTransitions().stream().anyMatch(GraphConverter::isTimed) && graph instanceof StochasticNet;
        return isStochastic ? Optional.ofNullable(((StochasticNet) graph).getExecutionPolicy()) : Optional.empty();
    }

    private boolean races() {
        return policy().filter(policy -> policy != StochasticNet.ExecutionPolicy.GLOBAL_PRESELECTION)
                .isPresent();
    }

    private void addArcs(Map<Object, Integer> places, Map<Object, NetBuilder.Transition> transitions) {
        for (PetrinetEdge<?, ?> edge : graph.getEdges()) {
            boolean isInput = places.containsKey(edge.getSource());
            int place = places.get(isInput ? edge.getSource() : edge.getTarget());
            NetBuilder.Transition transition = transitions.get(isInput ? edge.getTarget() : edge.getSource());
            if (edge instanceof ResetArc) {
                transition.reset(place);
            } else if (edge instanceof InhibitorArc) {
                transition.inhibitor(place, 1);
            } else if (isInput) {
                transition.input(place, ((Arc) edge).getWeight());
            } else {
                transition.output(place, ((Arc) edge).getWeight());
            }
        }
    }

    private static String nameOf(Transition transition) {
        return Objects.toString(transition.getLabel(), "");
    }

    /** A plain net does not load the classes of the package StochasticPetriNets. */
    private static boolean isWeighted(Transition transition) {
        return transition.getClass() != Transition.class && transition instanceof TimedTransition;
    }

    private static double weight(Transition transition) {
        return isWeighted(transition) ? ((TimedTransition) transition).getWeight() : 1;
    }

    private static int priority(Transition transition) {
        return isWeighted(transition) ? ((TimedTransition) transition).getPriority() : 0;
    }

    private static boolean isTimed(Transition transition) {
        if (!isWeighted(transition)) {
            return false;
        }
        StochasticNet.DistributionType type = ((TimedTransition) transition).getDistributionType();
        return type != null
                && type != StochasticNet.DistributionType.IMMEDIATE
                && type != StochasticNet.DistributionType.UNDEFINED;
    }
}
