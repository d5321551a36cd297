package org.processmining.slpnnative.prom.view;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.processmining.slpnnative.NetTransition;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** A net laid out from the top down. The more often a transition fires, the deeper its shade and the wider its arcs. */
final class NetDrawing {
    /** The layout takes a few seconds for so many nodes and bends. */
    private static final int MOST_NODES = 30_000;

    private static final int LONGEST_LABEL = 40;
    private static final int PADDING = 5;
    private static final int TRANSITION_HEIGHT = 18;
    private static final int PLACE_HEIGHT = 14;
    private static final double ARROW = 4;
    /** An arc that closes a loop runs beside the others. */
    private static final double LOOP_ASIDE = 8;

    private static final Font LABEL = Style.TEXT.deriveFont(12f);
    private static final Font SMALL = Style.TEXT.deriveFont(10.5f);
    private static final Color DEAD = new Color(0xA9B1BA);
    private static final Color HIGHLIGHT = new Color(0xFFD84D);
    private static final FontRenderContext MEASURING = new FontRenderContext(null, true, true);

    private final NetFlow flow;
    /** By node: first the transitions, then the places. */
    private final List<String> labels = new ArrayList<>();

    private final List<NetArc> arcs = new ArrayList<>();
    private final List<Integer> starts = new ArrayList<>();
    private final LayeredLayout layout;

    /** Empty for a net that is too large. */
    static Optional<NetDrawing> of(NetFlow flow) {
        try {
            return Optional.of(new NetDrawing(flow));
        } catch (IllegalArgumentException tooLarge) {
            return Optional.empty();
        }
    }

    private NetDrawing(NetFlow flow) {
        this.flow = flow;

        IntStream.range(0, transitions()).forEach(transition -> labels.add(label(transition)));
        for (int place = 0; place < flow.places.size(); place++) {
            long tokens = flow.tokens[place];
            if (tokens > 0) {
                starts.add(labels.size());
            }
            labels.add((tokens > 1 ? tokens + " " : "")
                    + (tokens > 0 ? "\u25CF " : "")
                    + shortened(flow.places.get(place)));
        }
        IntStream.range(0, transitions()).forEach(this::addArcs);
        arcs.sort(Comparator.comparingDouble(arc -> -flow.firings(arc.transition)));
        List<int[]> edges = arcs.stream().map(arc -> arc.ends).collect(Collectors.toList());
        List<Dimension> sizes =
                IntStream.range(0, labels.size()).mapToObj(this::size).collect(Collectors.toList());
        layout = new LayeredLayout(new Layers(labels.size(), edges, starts, MOST_NODES), sizes);
    }

    Dimension size() {
        return layout.size();
    }

    Rectangle2D box(int transition) {
        return layout.box(transition);
    }

    /** The box of a place with a token. */
    Rectangle2D start() {
        return starts.isEmpty() ? new Rectangle2D.Double() : layout.box(starts.get(0));
    }

    OptionalInt transitionAt(Point2D point) {
        return IntStream.range(0, transitions())
                .filter(transition -> box(transition).contains(point))
                .findFirst();
    }

    private int transitions() {
        return flow.transitions.size();
    }

    private String label(int transition) {
        String times = flow.isDead(transition) ? "" : "  " + Numbers.brief(flow.firings(transition)) + "\u00D7";
        String wait = flow.waits[transition] > 0 ? "  after " + Numbers.timeSpan(flow.waits[transition]) : "";
        String activity = flow.transitions
                .get(transition)
                .getLabel()
                .map(name -> shortened(name) + times + wait)
                .orElse("");
        String choice = flow.choice(transition);
        return choice.isEmpty() || activity.isEmpty() ? choice + activity : choice + "  " + activity;
    }

    private static String shortened(String name) {
        return name.length() <= LONGEST_LABEL ? name : name.substring(0, LONGEST_LABEL) + "\u2026";
    }

    private void addArcs(int index) {
        NetTransition own = flow.transitions.get(index);
        int places = transitions();
        own.getInputs().forEach((place, tokens) -> arcs.add(new NetArc(places + place, index, index, count(tokens))));
        own.getOutputs().forEach((place, tokens) -> arcs.add(new NetArc(index, places + place, index, count(tokens))));
        own.getInhibitors()
                .forEach((place, tokens) ->
                        arcs.add(new NetArc(places + place, index, index, ("inhibits " + count(tokens)).trim())));
        own.getResets().forEach(place -> arcs.add(new NetArc(places + place, index, index, "resets")));
    }

    private static String count(long tokens) {
        return tokens > 1 ? Long.toString(tokens) : "";
    }

    private boolean isVisible(int node) {
        return node < transitions() && flow.transitions.get(node).getLabel().isPresent();
    }

    private Font font(int node) {
        return isVisible(node) ? LABEL : SMALL;
    }

    private Dimension size(int node) {
        double text = font(node).getStringBounds(labels.get(node), MEASURING).getWidth();
        int height = isVisible(node) ? TRANSITION_HEIGHT : labels.get(node).isEmpty() ? PADDING : PLACE_HEIGHT;
        return new Dimension((int) Math.max(text + 2 * PADDING, 3 * LOOP_ASIDE), height);
    }

    /** The highlighted transition may be -1. */
    void paint(Graphics2D canvas, int highlighted) {
        canvas.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        if (highlighted >= 0) {
            canvas.setColor(HIGHLIGHT);
            canvas.setStroke(new BasicStroke(3 * PADDING, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
            canvas.draw(box(highlighted));
        }
        for (int arc = arcs.size() - 1; arc >= 0; arc--) {
            paintArc(canvas, arc);
        }
        IntStream.range(0, labels.size()).forEach(node -> paintNode(canvas, node));
    }

    /** From 0 to 1. The root keeps rare transitions apart from dead ones. */
    private double depth(int transition) {
        return Math.sqrt(Math.min(1, flow.firings(transition)));
    }

    private static Color green(double depth) {
        float[] full = Style.NET.getRGBColorComponents(null);
        float white = (float) (1 - depth);
        return new Color(white + (1 - white) * full[0], white + (1 - white) * full[1], white + (1 - white) * full[2]);
    }

    private static BasicStroke stroke(double width, boolean isDashed) {
        float[] dashes = isDashed ? new float[] {3, 3} : null;
        return new BasicStroke((float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0);
    }

    private void paintArc(Graphics2D canvas, int index) {
        NetArc arc = arcs.get(index);
        boolean isDead = flow.isDead(arc.transition);
        boolean isUpwards = layout.isUpwards(index);
        Path2D curve = layout.curve(index, isUpwards ? LOOP_ASIDE : 0);
        canvas.setColor(isDead ? DEAD : green(0.45 + 0.55 * depth(arc.transition)));
        canvas.setStroke(stroke(isDead ? 0.8 : 0.7 + 2.3 * depth(arc.transition), isDead));
        canvas.draw(curve);
        Point2D tip = curve.getCurrentPoint();
        double tail = tip.getY() + (isUpwards ? 1.5 : -1.5) * ARROW;
        Path2D head = new Path2D.Double();
        head.moveTo(tip.getX(), tip.getY());
        head.lineTo(tip.getX() - ARROW, tail);
        head.lineTo(tip.getX() + ARROW, tail);
        canvas.setColor(isDead ? DEAD : Style.INK);
        canvas.fill(head);
        canvas.setFont(SMALL);
        canvas.drawString(arc.remark, (float) (tip.getX() + PADDING), (float) (tail + ARROW));
    }

    private void paintNode(Graphics2D canvas, int node) {
        Rectangle2D box = layout.box(node);
        boolean isPlace = node >= transitions();
        boolean isDead = !isPlace && flow.isDead(node);
        Shape shape = isPlace
                ? new RoundRectangle2D.Double(
                        box.getX(), box.getY(), box.getWidth(), box.getHeight(), PLACE_HEIGHT, PLACE_HEIGHT)
                : box;
        boolean isDark = !isPlace && !isDead && !isVisible(node);
        canvas.setColor(isDark ? Style.MUTED : isPlace || isDead ? Color.WHITE : green(0.05 + 0.4 * depth(node)));
        canvas.fill(shape);
        canvas.setColor(isDead ? DEAD : isVisible(node) ? Style.INK : Style.MUTED);
        canvas.setStroke(stroke(0.8, isDead));
        canvas.draw(shape);
        if (isDark) {
            canvas.setColor(Color.WHITE);
        }
        canvas.setFont(font(node));
        Rectangle2D text = font(node).getStringBounds(labels.get(node), MEASURING);
        canvas.drawString(labels.get(node), (float) (box.getCenterX() - text.getCenterX()), (float)
                (box.getCenterY() - text.getCenterY()));
    }

    private static final class NetArc {
        private final int[] ends;
        private final int transition;
        /** Its tokens or its kind, unless it is a plain arc of one token. */
        private final String remark;

        NetArc(int source, int target, int transition, String remark) {
            this.ends = new int[] {source, target};
            this.transition = transition;
            this.remark = remark;
        }
    }
}
