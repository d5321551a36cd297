package org.processmining.slpnnative.prom.view;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts the nodes of a directed graph in layers, and orders each layer for few crossings. An edge that spans several
 * layers gets a node of its own, a bend, in each one between.
 */
final class Layers {
    /** Sweeps past these seldom remove another crossing. */
    private static final int SWEEPS = 24;

    /** Each layer's nodes in their order. Bends are numbered after the given nodes. */
    List<List<Integer>> layers = new ArrayList<>();
    /** For each edge, its nodes from its source to its target. */
    final List<List<Integer>> routes = new ArrayList<>();
    /** By node, its neighbours in the layer before and in the layer after. */
    final List<List<Integer>> before = new ArrayList<>();

    final List<List<Integer>> after = new ArrayList<>();

    /** Each edge is a source and a target, and those that matter most are first. The starts come first if they can. */
    Layers(int nodes, List<int[]> edges, List<Integer> starts, int mostNodes) {
        List<Integer> order = withoutCycles(nodes, edges, starts);
        int[] ranks = ranks(order, edges);
        if (nodes
                        + edges.stream()
                                .mapToLong(edge -> Math.abs(ranks[edge[0]] - ranks[edge[1]]) - 1)
                                .sum()
                > mostNodes) {
            throw new IllegalArgumentException("it has too many places, transitions and arcs");
        }
        IntStream.range(0, nodes).forEach(node -> addNode());
        order.forEach(node -> layer(ranks[node]).add(node));
        edges.forEach(edge -> routes.add(route(edge[0], edge[1], ranks)));
        untangle();
    }

    /** An order in which only the edges that close a loop point backwards. */
    private static List<Integer> withoutCycles(int nodes, List<int[]> edges, List<Integer> starts) {
        List<Deque<Integer>> unseen =
                Stream.generate(ArrayDeque<Integer>::new).limit(nodes).collect(Collectors.toList());
        edges.forEach(edge -> unseen.get(edge[0]).add(edge[1]));
        BitSet isReached = new BitSet();
        Deque<Integer> finished = new ArrayDeque<>();
        Deque<Integer> path = new ArrayDeque<>();
        Iterator<Integer> roots = Stream.concat(
                        starts.stream(), IntStream.range(0, nodes).boxed())
                .iterator();
        while (!path.isEmpty() || roots.hasNext()) {
            Integer next =
                    path.isEmpty() ? roots.next() : unseen.get(path.peek()).poll();
            if (next == null) {
                finished.push(path.pop());
            } else if (!isReached.get(next)) {
                isReached.set(next);
                path.push(next);
            }
        }
        return new ArrayList<>(finished);
    }

    /** Each node is as early as it can be, unless it is later with fewer bends. */
    private static int[] ranks(List<Integer> order, List<int[]> edges) {
        int[] position = new int[order.size()];
        IntStream.range(0, order.size()).forEach(index -> position[order.get(index)] = index);
        List<List<Integer>> later =
                Stream.generate(ArrayList<Integer>::new).limit(order.size()).collect(Collectors.toList());
        int[] earlier = new int[order.size()];
        for (int[] edge : edges) {
            int first = position[edge[0]] < position[edge[1]] ? 0 : 1;
            later.get(edge[first]).add(edge[1 - first]);
            earlier[edge[1 - first]]++;
        }
        int[] ranks = new int[order.size()];
        order.forEach(node -> later.get(node).forEach(next -> ranks[next] = Math.max(ranks[next], ranks[node] + 1)));
        for (int index = order.size() - 1; index >= 0; index--) {
            int node = order.get(index);
            if (later.get(node).size() > earlier[node]) {
                ranks[node] = later.get(node).stream()
                                .mapToInt(next -> ranks[next])
                                .min()
                                .getAsInt()
                        - 1;
            }
        }
        return ranks;
    }

    private int addNode() {
        before.add(new ArrayList<>());
        after.add(new ArrayList<>());
        return before.size() - 1;
    }

    private List<Integer> layer(int rank) {
        while (layers.size() <= rank) {
            layers.add(new ArrayList<>());
        }
        return layers.get(rank);
    }

    private List<Integer> route(int source, int target, int[] ranks) {
        int direction = Integer.signum(ranks[target] - ranks[source]);
        List<Integer> route = new ArrayList<>(Collections.singleton(source));
        for (int rank = ranks[source] + direction; rank != ranks[target]; rank += direction) {
            route.add(addNode());
            layer(rank).add(before.size() - 1);
        }
        route.add(target);
        for (int step = 1; step < route.size(); step++) {
            (direction > 0 ? after : before).get(route.get(step - 1)).add(route.get(step));
            (direction > 0 ? before : after).get(route.get(step)).add(route.get(step - 1));
        }
        return route;
    }

    /** Sorts each layer by where its nodes' neighbours are, forwards and backwards in turn, and keeps the best. */
    private void untangle() {
        double[] position = new double[before.size()];
        layers.forEach(layer -> number(layer, position));
        List<List<Integer>> best = layers;
        long fewest = Long.MAX_VALUE;
        for (int sweep = 0; sweep < SWEEPS && fewest > 0; sweep++) {
            boolean isForwards = sweep % 2 == 0;
            for (int step = 0; step < layers.size(); step++) {
                List<Integer> layer = layers.get(isForwards ? step : layers.size() - 1 - step);
                for (int node : layer) {
                    List<Integer> neighbours = (isForwards ? before : after).get(node);
                    position[node] = neighbours.stream()
                            .mapToDouble(other -> position[other])
                            .average()
                            .orElse(position[node]);
                }
                // Turning ties round now and then leads out of an order that no single layer can improve.
                if (sweep % 6 >= 4) {
                    Collections.reverse(layer);
                }
                layer.sort(Comparator.comparingDouble(node -> position[node]));
                number(layer, position);
            }
            long crossings = layers.stream()
                    .mapToLong(layer -> crossings(layer, position))
                    .sum();
            if (crossings < fewest) {
                fewest = crossings;
                best = layers.stream().map(ArrayList::new).collect(Collectors.toList());
            }
        }
        layers = best;
    }

    private static void number(List<Integer> layer, double[] position) {
        IntStream.range(0, layer.size()).forEach(index -> position[layer.get(index)] = index);
    }

    /** Those between a layer and the next. */
    private long crossings(List<Integer> layer, double[] position) {
        List<Double> ends = new ArrayList<>();
        long crossings = 0;
        for (int node : layer) {
            for (int next : after.get(node)) {
                crossings += ends.size() - firstAbove(ends, position[next]);
            }
            after.get(node).forEach(next -> ends.add(firstAbove(ends, position[next]), position[next]));
        }
        return crossings;
    }

    /** Positions are whole numbers, so the search never finds its key. */
    private static int firstAbove(List<Double> sorted, double position) {
        return -1 - Collections.binarySearch(sorted, position + 0.5);
    }
}
