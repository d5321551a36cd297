package org.processmining.slpnnative.prom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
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
import org.processmining.slpnnative.ReadOptions;

/** Copies the nets that ProM's miners and weight estimators give, with the rules of our PNML reader. */
final class GraphConverter {
    static final String NO_WEIGHTS =
            "the net has no weights, so every transition has weight 1; to get weights from a log, use the plug-in \""
                    + FitPlugin.NAME + "\" with the objective aligned";

    private final PetrinetGraph graph;
    private final Map<Place, Integer> tokens = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<Marking> finalMarkings = new ArrayList<>();

    /** The marking may be null or empty if the net has one source place. */
    private GraphConverter(PetrinetGraph graph, Marking initial) {
        this.graph = graph;
        graph.getPlaces().forEach(place -> tokens.put(place, initial == null ? 0 : initial.occurrences(place)));
        int total = tokens.values().stream().mapToInt(Integer::intValue).sum();
        if (initial != null && total != initial.size()) {
            throw new IllegalArgumentException("the marking has tokens on places of another net");
        }
        String asked = System.getProperty("slpn.initial");
        if (total == 0 && asked != null) {
            Arrays.stream(asked.split(",")).forEach(this::mark);
        } else if (total == 0) {
            markSourcePlace();
        } else if (!canLeave(graph, initial)) {
            warnings.add("no arc leaves the marked places; is this the net's final marking and not its initial one?");
        }
        warnOfWeights();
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
        Set<String> labels = new TreeSet<>();
        graph.getTransitions().stream().filter(own -> !isSilent(own)).forEach(own -> labels.add(own.getLabel()));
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

    private void mark(String name) {
        Optional<Place> named = tokens.keySet().stream()
                .filter(place -> name.trim().equals(place.getLabel()))
                .findFirst();
        Place place = named.orElseThrow(() ->
                new IllegalArgumentException("slpn.initial names \"" + name + "\", but the net has no such place"));
        tokens.merge(place, 1, Integer::sum);
    }

    private void markSourcePlace() {
        Set<Place> sources = new LinkedHashSet<>(tokens.keySet());
        graph.getEdges().forEach(edge -> sources.remove(edge.getTarget()));
        if (sources.size() != 1) {
            throw new IllegalArgumentException("the net has no initial marking, and " + sources.size()
                    + " places without incoming arcs instead of one; it needs a marking");
        }
        Place source = sources.iterator().next();
        tokens.put(source, 1);
        warnings.add("the net has no initial marking, so it starts with a token in its only source place, \""
                + source.getLabel() + "\"");
    }

    private void warnOfWeights() {
        int all = graph.getTransitions().size();
        long unweighted =
                graph.getTransitions().stream().filter(own -> !isWeighted(own)).count();
        if (unweighted > 0) {
            String lack = unweighted == 1 ? "has no weight and was" : "have no weight and were";
            warnings.add(
                    unweighted == all
                            ? NO_WEIGHTS
                            : unweighted + " of the " + all + " transitions " + lack + " given weight 1");
        }
    }

    private Net convert(Set<NetSource.Feature> used) {
        NetBuilder builder = Net.builder();
        warnings.forEach(builder::addWarning);
        Map<Object, Integer> places = addPlaces(builder);
        Map<Object, NetBuilder.Transition> transitions = new HashMap<>();
        for (Transition own : graph.getTransitions()) {
            NetBuilder.Transition added = isSilent(own)
                    ? builder.addSilentTransition(own.getLabel(), weight(own))
                    : builder.addTransition(own.getLabel(), weight(own));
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
        if (used.contains(NetSource.Feature.FINAL_MARKINGS)) {
            finalMarkings.forEach(marking -> builder.addFinalMarking(tokensOf(marking, places)));
        }
        boolean usesPriorities = used.contains(NetSource.Feature.PRIORITIES);
        ReadOptions format = usesPriorities
                ? ReadOptions.defaults()
                : ReadOptions.defaults().withPriorities(ReadOptions.Priorities.IGNORE);
        boolean byWeights = "weights".equals(System.getProperty("slpn.timed"));
        return EscapedLabels.mend(builder.build(byWeights ? format.withTimed(ReadOptions.Timed.WEIGHTS) : format));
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

    /** Returns their indices. They keep their names only if each has one of its own. */
    private Map<Object, Integer> addPlaces(NetBuilder builder) {
        long names = tokens.keySet().stream()
                .map(Place::getLabel)
                .filter(name -> name != null && !name.isEmpty())
                .distinct()
                .count();
        boolean hasNames = names == tokens.size();
        Map<Object, Integer> places = new HashMap<>();
        tokens.forEach((place, count) ->
                places.put(place, hasNames ? builder.addPlace(place.getLabel(), count) : builder.addPlace(count)));
        return places;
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

    private static boolean isSilent(Transition transition) {
        return transition.isInvisible()
                || transition.getLabel() == null
                || transition.getLabel().isEmpty()
                || transition.getLabel().contains("$invisible$");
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
