package org.processmining.slpnnative.prom.view;

import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.function.IntConsumer;
import javax.swing.JComponent;
import javax.swing.SwingUtilities;

/** Shows a drawn net in a scroll pane, where it can be zoomed, dragged and clicked. */
@SuppressWarnings("serial")
final class NetCanvas extends JComponent {
    /** It opens no smaller than this, so that it can be read. */
    private static final double LEGIBLE = 0.8;

    private static final double SMALLEST = 0.02;
    private static final double LARGEST = 3;
    private static final int AROUND_HIGHLIGHT = 120;

    private final transient NetDrawing drawing;
    /** It is 0 until the room is known. */
    private double scale;

    private int highlighted = -1;

    NetCanvas(NetDrawing drawing, IntConsumer onClick) {
        this.drawing = drawing;
        MouseAdapter mouse = new MouseAdapter() {
            private Point grabbed;

            @Override
            public void mousePressed(MouseEvent event) {
                grabbed = event.getPoint();
                Point2D inDrawing = new Point2D.Double((grabbed.x - left()) / scale, grabbed.y / scale);
                drawing.transitionAt(inDrawing).ifPresent(onClick);
            }

            @Override
            public void mouseDragged(MouseEvent event) {
                Rectangle shown = getVisibleRect();
                shown.translate(grabbed.x - event.getX(), grabbed.y - event.getY());
                scrollRectToVisible(shown);
            }
        };
        addMouseListener(mouse);
        addMouseMotionListener(mouse);
    }

    void highlight(int transition) {
        highlighted = transition;
        Rectangle box = shown(drawing.box(transition));
        if (!getVisibleRect().contains(box)) {
            box.grow(AROUND_HIGHLIGHT, AROUND_HIGHLIGHT);
            scrollRectToVisible(box);
        }
        repaint();
    }

    void showWhole() {
        zoom(Math.min(1, Math.min(fitOfWidth(), (getParent().getHeight() - 1.0) / drawing.size().height)) / scale);
    }

    /** The middle of what is shown stays there. */
    void zoom(double factor) {
        Rectangle before = getVisibleRect();
        Rectangle2D middle =
                new Rectangle2D.Double((before.getCenterX() - left()) / scale, before.getCenterY() / scale, 0, 0);
        scale = Math.max(SMALLEST, Math.min(LARGEST, scale * factor));
        centreOn(middle);
    }

    private void showStart() {
        centreOn(new Rectangle2D.Double(drawing.size().width / 2.0, 0, 0, 0));
        scrollRectToVisible(shown(drawing.start()));
    }

    private void centreOn(Rectangle2D part) {
        revalidate();
        getParent().getParent().validate();
        Rectangle wanted = shown(part);
        wanted.grow((getParent().getWidth() - wanted.width) / 2, (getParent().getHeight() - wanted.height) / 2);
        scrollRectToVisible(wanted);
        repaint();
    }

    private double fitOfWidth() {
        return (getParent().getWidth() - 2.0 * Style.GAP) / drawing.size().width;
    }

    private Rectangle shown(Rectangle2D part) {
        return new Rectangle2D.Double(
                        left() + scale * part.getX(),
                        scale * part.getY(),
                        scale * part.getWidth(),
                        scale * part.getHeight())
                .getBounds();
    }

    /** A drawing that is narrower than its room is in the middle. */
    private double left() {
        return Math.max(0, (getWidth() - scale * drawing.size().width) / 2);
    }

    @Override
    public Dimension getPreferredSize() {
        return new Dimension((int) (scale * drawing.size().width), (int) (scale * drawing.size().height));
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        if (scale == 0) {
            scale = Math.max(LEGIBLE, Math.min(1, fitOfWidth()));
            SwingUtilities.invokeLater(this::showStart);
        }
        Graphics2D canvas = Style.smooth(graphics);
        canvas.translate(left(), 0);
        canvas.scale(scale, scale);
        drawing.paint(canvas, highlighted);
        canvas.dispose();
    }
}
