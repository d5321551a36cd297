package org.processmining.slpnnative.prom.view;

import java.awt.Dimension;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Gives the nodes in {@link Layers} their boxes, and the edges their curves, with the layers from the top down. */
final class LayeredLayout {
    private static final double MARGIN = 10;
    private static final double BETWEEN_LAYERS = 15;
    private static final double BETWEEN_NODES = 10;
    private static final double BETWEEN_BENDS = 7;
    private static final int STRAIGHTENING_ROUNDS = 20;
    private static final double BEND_WIDTH = 2;
    private static final int ROUNDS = 80;
    /** An edge between two bends pulls harder, so that long edges come out straight. */
    private static final double PULL_OF_BENDS = 4;
    /** Neighbours that are closer than this across the layers pull no harder for it. */
    private static final double IN_LINE = 2;

    private final Layers graph;
    private final List<Dimension> sizes;
    /** By node, its centre, and the height of its layer. */
    private final double[] x;

    private final double[] y;
    private final double[] layerHeight;
    private final Dimension size;

    /** The sizes are those of the graph's own nodes. */
    LayeredLayout(Layers graph, List<Dimension> sizes) {
        this.graph = graph;
        this.sizes = sizes;
        int nodes = graph.before.size();
        x = new double[nodes];
        y = new double[nodes];
        layerHeight = new double[nodes];
        double top = MARGIN;
        for (List<Integer> layer : graph.layers) {
            double height = layer.stream().mapToDouble(this::height).max().orElse(0);
            for (int node : layer) {
                y[node] = top + height / 2;
                layerHeight[node] = height;
            }
            top += height + BETWEEN_LAYERS;
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (int step = 0; step < graph.layers.size(); step++) {
                // At first a far neighbour pulls harder, which settles the whole. Then all pull alike, which lines
                // nodes up.
                settle(graph.layers.get(round % 2 == 0 ? step : graph.layers.size() - 1 - step), round > ROUNDS / 2);
            }
        }
        straighten();
        double left = IntStream.range(0, nodes)
                .mapToDouble(node -> x[node] - width(node) / 2)
                .min()
                .orElse(0);
        Arrays.setAll(x, node -> x[node] - left + MARGIN);
        double right = IntStream.range(0, nodes)
                .mapToDouble(node -> x[node] + width(node) / 2)
                .max()
                .orElse(0);
        size = new Dimension((int) (right + MARGIN), (int) (top + MARGIN));
    }

    Dimension size() {
        return size;
    }

    Rectangle2D box(int node) {
        return new Rectangle2D.Double(x[node] - width(node) / 2, y[node] - height(node) / 2, width(node), height(node));
    }

    private boolean isBend(int node) {
        return node >= sizes.size();
    }

    private double width(int node) {
        return isBend(node) ? BEND_WIDTH : sizes.get(node).width;
    }

    private double height(int node) {
        return isBend(node) ? 0 : sizes.get(node).height;
    }

    /** Moves a layer's nodes towards their neighbours. Those that would overlap move as one block. */
    private void settle(List<Integer> layer, boolean linesUp) {
        double[] offsets = new double[layer.size()];
        Deque<Block> blocks = new ArrayDeque<>();
        for (int index = 0; index < layer.size(); index++) {
            int node = layer.get(index);
            if (index > 0) {
                offsets[index] = offsets[index - 1] + spacing(layer.get(index - 1), node);
            }
            Block block = new Block(index, x[node] - offsets[index]);
            for (List<Integer> neighbours : Arrays.asList(graph.before.get(node), graph.after.get(node))) {
                for (int other : neighbours) {
                    double distance = linesUp ? Math.max(IN_LINE, Math.abs(x[other] - x[node])) : 1;
                    block.pull(
                            x[other] - offsets[index], (isBend(node) && isBend(other) ? PULL_OF_BENDS : 1) / distance);
                }
            }
            while (!blocks.isEmpty() && blocks.peek().place() > block.place()) {
                blocks.peek().pull(block.place(), block.strength);
                block = blocks.pop();
            }
            blocks.push(block);
        }
        for (int index = layer.size() - 1; index >= 0; index--) {
            if (index < blocks.peek().first) {
                blocks.pop();
            }
            x[layer.get(index)] = blocks.peek().place() + offsets[index];
        }
    }

    /** Puts each edge's bends in as few lines as their neighbours allow. One that moves makes room for the next. */
    private void straighten() {
        int[] leftOf = new int[x.length];
        int[] rightOf = new int[x.length];
        for (List<Integer> layer : graph.layers) {
            for (int index = 0; index < layer.size(); index++) {
                leftOf[layer.get(index)] = index > 0 ? layer.get(index - 1) : -1;
                rightOf[layer.get(index)] = index + 1 < layer.size() ? layer.get(index + 1) : -1;
            }
        }
        IntToDoubleFunction least =
                bend -> leftOf[bend] < 0 ? Double.NEGATIVE_INFINITY : x[leftOf[bend]] + spacing(leftOf[bend], bend);
        IntToDoubleFunction most =
                bend -> rightOf[bend] < 0 ? Double.POSITIVE_INFINITY : x[rightOf[bend]] - spacing(rightOf[bend], bend);
        for (int round = 0; round < STRAIGHTENING_ROUNDS; round++) {
            graph.routes.forEach(route -> lineUp(route.subList(1, route.size() - 1), least, most));
        }
    }

    private void lineUp(List<Integer> bends, IntToDoubleFunction least, IntToDoubleFunction most) {
        int end;
        for (int start = 0; start < bends.size(); start = end) {
            double from = Double.NEGATIVE_INFINITY;
            double to = Double.POSITIVE_INFINITY;
            for (end = start; end < bends.size(); end++) {
                double raised = Math.max(from, least.applyAsDouble(bends.get(end)));
                double lowered = Math.min(to, most.applyAsDouble(bends.get(end)));
                if (raised > lowered + IN_LINE && end > start) {
                    break;
                }
                from = raised;
                to = lowered;
            }
            double line = Math.max(from, Math.min(to, x[bends.get(start)]));
            bends.subList(start, end).forEach(bend -> x[bend] = line);
        }
    }

    /** The least distance between the centres of two neighbours in a layer. */
    private double spacing(int one, int other) {
        return (width(one) + width(other)) / 2 + (isBend(one) && isBend(other) ? BETWEEN_BENDS : BETWEEN_NODES);
    }

    /** It runs straight through each layer, and curves between them. Its two ends are moved aside by so much. */
    Path2D curve(int edge, double aside) {
        List<Integer> route = graph.routes.get(edge);
        int source = route.get(0);
        double down = Math.signum(y[route.get(1)] - y[source]);
        Path2D path = new Path2D.Double();
        path.moveTo(x[source] + aside, y[source] + down * height(source) / 2);
        for (int step = 1; step < route.size(); step++) {
            int from = route.get(step - 1);
            int to = route.get(step);
            double leaving = y[from] + down * layerHeight[from] / 2;
            double arriving = y[to] - down * layerHeight[to] / 2;
            double middle = (leaving + arriving) / 2;
            double fromX = x[from] + (isBend(from) ? 0 : aside);
            double toX = x[to] + (isBend(to) ? 0 : aside);
            path.lineTo(fromX, leaving);
            path.curveTo(fromX, middle, toX, middle, toX, arriving);
        }
        int target = route.get(route.size() - 1);
        path.lineTo(x[target] + aside, y[target] - down * height(target) / 2);
        return path;
    }

    /** Whether an edge closes a loop. */
    boolean isUpwards(int edge) {
        List<Integer> route = graph.routes.get(edge);
        return y[route.get(1)] < y[route.get(0)];
    }

    /** Neighbouring nodes of a layer that touch, and the weighted mean of where they are pulled to. */
    private static final class Block {
        /** It keeps a node without neighbours where it is. */
        private static final double INERTIA = 1e-6;

        private final int first;
        private double strength;
        private double moment;

        Block(int first, double place) {
            this.first = first;
            pull(place, INERTIA);
        }

        void pull(double place, double force) {
            strength += force;
            moment += force * place;
        }

        double place() {
            return moment / strength;
        }
    }
}
