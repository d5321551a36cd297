package org.processmining.slpnnative.prom.view;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.RenderingHints;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import javax.swing.JComponent;
import org.processmining.slpnnative.Variant;

/** Each variant's net probability against its log probability, on logarithmic axes. */
@SuppressWarnings("serial")
final class VariantPlot extends JComponent {
    private static final int LEFT = 74;
    private static final int TOP = 34;
    private static final int RIGHT = 20;
    private static final int BOTTOM = 48;
    /** The height of the strip under the axis for variants that are off the scale. */
    private static final int STRIP = 26;
    /** How many decades the net's axis may go below the log's. Any more would flatten the diagonal. */
    private static final int EXTRA_DECADES = 16;

    private static final int DOT = 8;
    private static final int CELL = 2;

    private final transient List<Variant> variants;
    private final boolean exact;
    private final int leastLog;
    private final int leastNet;
    private final boolean hasTiny;
    /** One variant for each small cell that has any, so that painting does not grow with the log. */
    private transient List<Integer> visible;

    private Dimension visibleFor;
    private transient Variant highlighted;

    VariantPlot(List<Variant> variants, boolean exact, IntConsumer onClick) {
        this.variants = variants;
        this.exact = exact;
        leastLog = (int) Math.floor(Math.min(
                -1, variants.stream().mapToDouble(VariantPlot::logLog10).min().orElse(0)));
        double least = variants.stream()
                .mapToDouble(Variant::getNetLog10)
                .filter(Double::isFinite)
                .min()
                .orElse(0);
        leastNet = (int) Math.floor(Math.max(leastLog - EXTRA_DECADES, Math.min(leastLog, least)));
        hasTiny = least < leastNet;
        addMouseListener(new MouseAdapter() {
            @Override
            public void mousePressed(MouseEvent event) {
                ToDoubleFunction<Integer> distance =
                        index -> position(variants.get(index)).distance(event.getPoint());
                visible().stream()
                        .min(Comparator.comparingDouble(distance))
                        .filter(index -> distance.applyAsDouble(index) < 2 * DOT)
                        .ifPresent(onClick::accept);
            }
        });
    }

    void highlight(Variant variant) {
        highlighted = variant;
        repaint();
    }

    @Override
    public Dimension getPreferredSize() {
        return new Dimension(Math.max(360, getParent() == null ? 0 : getParent().getWidth() * 2 / 5), 360);
    }

    private static double logLog10(Variant variant) {
        return Math.log10(variant.getLogProbability());
    }

    private int axisY() {
        return getHeight() - BOTTOM - STRIP;
    }

    private int x(double log10) {
        return LEFT + (int) Math.round((getWidth() - LEFT - RIGHT) * (1 - log10 / leastLog));
    }

    private int y(double log10) {
        return log10 < leastNet ? axisY() + STRIP * 2 / 3 : TOP + (int) Math.round((axisY() - TOP) * log10 / leastNet);
    }

    private Point position(Variant variant) {
        return new Point(x(logLog10(variant)), y(variant.getNetLog10()));
    }

    private List<Integer> visible() {
        if (!getSize().equals(visibleFor)) {
            visibleFor = getSize();
            visible = new ArrayList<>();
            BitSet taken = new BitSet();
            for (int index = 0; index < variants.size(); index++) {
                Point point = position(variants.get(index));
                int cell = Math.abs(point.y / CELL * getWidth() + point.x / CELL);
                if (!taken.get(cell)) {
                    taken.set(cell);
                    visible.add(index);
                }
            }
        }
        return visible;
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        Graphics2D canvas = (Graphics2D) graphics.create();
        canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        canvas.setFont(Style.TEXT.deriveFont(12f));
        paintAxes(canvas);
        int next = paintKey(canvas, LEFT, Style.ORANGE, "rarer in the net");
        paintKey(canvas, next, Style.BLUE, "covered by the net");
        for (int index : visible()) {
            Point point = position(variants.get(index));
            canvas.setColor(variants.get(index).getLostMass() > 0 ? Style.ORANGE : Style.BLUE);
            canvas.fillOval(point.x - DOT / 2, point.y - DOT / 2, DOT, DOT);
        }
        if (highlighted != null) {
            Point point = position(highlighted);
            canvas.setColor(Style.INK);
            canvas.setStroke(new BasicStroke(2));
            canvas.drawOval(point.x - DOT, point.y - DOT, 2 * DOT, 2 * DOT);
        }
        canvas.dispose();
    }

    private void paintAxes(Graphics2D canvas) {
        int right = getWidth() - RIGHT;
        for (int decade = 0; decade >= leastLog; decade -= 1 - leastLog / 7) {
            canvas.setColor(Style.RULE);
            canvas.drawLine(x(decade), TOP, x(decade), axisY() + STRIP);
            label(canvas, tick(decade), x(decade), axisY() + STRIP + 16, 0.5);
        }
        for (int decade = 0; decade >= leastNet; decade -= 1 - leastNet / 10) {
            canvas.setColor(Style.RULE);
            canvas.drawLine(LEFT, y(decade), right, y(decade));
            label(canvas, tick(decade), LEFT - 8, y(decade) + 4, 1);
        }
        label(canvas, hasTiny || !exact ? "less" : "0", LEFT - 8, y(Double.NEGATIVE_INFINITY) + 4, 1);
        label(canvas, "probability in the log", (LEFT + right) / 2, getHeight() - 10, 0.5);
        canvas.drawLine(x(leastLog), y(leastLog), x(0), y(0));
        Graphics2D turned = (Graphics2D) canvas.create();
        turned.rotate(-Math.PI / 2);
        label(
                turned,
                exact ? "probability in the net" : "probability in the net, at least",
                -(TOP + axisY()) / 2,
                14,
                0.5);
        turned.dispose();
    }

    /** Returns where the next key can start. */
    private static int paintKey(Graphics2D canvas, int x, Color colour, String meaning) {
        canvas.setColor(colour);
        canvas.fillOval(x, 10, DOT, DOT);
        label(canvas, meaning, x + DOT + 6, 18, 0);
        return x + canvas.getFontMetrics().stringWidth(meaning) + 4 * DOT;
    }

    private static String tick(int decade) {
        return decade >= -3 ? Style.number(Math.pow(10, decade)) : "1e" + decade;
    }

    private static void label(Graphics2D canvas, String text, int x, int y, double anchor) {
        canvas.setColor(Style.MUTED);
        canvas.drawString(text, x - (int) (anchor * canvas.getFontMetrics().stringWidth(text)), y);
    }
}
