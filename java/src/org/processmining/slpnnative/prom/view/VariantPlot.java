package org.processmining.slpnnative.prom.view;

import java.awt.BasicStroke;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import javax.swing.JComponent;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Variant;

/** Each variant's net probability against its log probability, on logarithmic axes. */
@SuppressWarnings("serial")
final class VariantPlot extends JComponent {
    private static final int LEFT = 84;
    private static final int TOP = 60;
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
        return new Dimension(Math.max(360, getParent() == null ? 0 : getParent().getWidth() / 3), 360);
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
        Graphics2D canvas = Style.smooth(graphics);
        canvas.setFont(Style.TEXT.deriveFont(12f));
        paintAxes(canvas);
        Arrays.stream(Coverage.values()).forEach(coverage -> paintKey(canvas, coverage));
        for (int index : visible()) {
            Point point = position(variants.get(index));
            canvas.setColor(Coverage.of(variants.get(index)).colour);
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
        label(canvas, hasTiny || !exact ? "0 or tiny" : "0", LEFT - 8, y(Double.NEGATIVE_INFINITY) + 4, 1);
        label(
                canvas,
                "share of the log's cases; on the line, the net has as many",
                (LEFT + right) / 2,
                getHeight() - 10,
                0.5);
        canvas.drawLine(x(leastLog), y(leastLog), x(0), y(0));
        Graphics2D turned = (Graphics2D) canvas.create();
        turned.rotate(-Math.PI / 2);
        label(
                turned,
                exact ? "share of the net's cases" : "share of the net's cases, at least",
                -(TOP + axisY()) / 2,
                14,
                0.5);
        turned.dispose();
    }

    private static void paintKey(Graphics2D canvas, Coverage coverage) {
        int top = 2 * DOT * coverage.ordinal();
        canvas.setColor(coverage.colour);
        canvas.fillOval(LEFT, top + DOT / 2, DOT, DOT);
        label(
                canvas,
                "variant is " + (coverage == Coverage.MATCHED ? "wholly " : "") + coverage.meaning,
                LEFT + 2 * DOT,
                top + DOT * 3 / 2,
                0);
    }

    private static String tick(int decade) {
        return decade >= -5 ? Numbers.finePercent(Math.pow(10, decade) * (1 + 1e-12)) : "1e" + (decade + 2) + "%";
    }

    private static void label(Graphics2D canvas, String text, int x, int y, double anchor) {
        canvas.setColor(Style.MUTED);
        canvas.drawString(text, x - (int) (anchor * canvas.getFontMetrics().stringWidth(text)), y);
    }
}
