package org.processmining.slpnnative.prom.view;

import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.geom.Rectangle2D;
import java.util.Optional;
import java.util.function.IntConsumer;
import javax.swing.JComponent;
import javax.swing.SwingUtilities;
import org.processmining.slpnnative.NetDrawing;

/** Shows a drawn net in a scroll pane, where it can be zoomed, dragged and clicked. */
@SuppressWarnings("serial")
final class NetCanvas extends JComponent {
    /** It opens no smaller than this, so that it can be read. */
    private static final double LEGIBLE = 0.8;

    private static final double SMALLEST = 0.02;
    private static final double LARGEST = 3;
    private static final int AROUND_HIGHLIGHT = 120;

    private transient NetDrawing drawing;
    /** It is 0 until the room is known. */
    private double scale;

    private transient NetDrawing.Node highlighted;

    NetCanvas(IntConsumer onClick) {
        setToolTipText("");
        MouseAdapter mouse = new MouseAdapter() {
            private Point grabbed;

            @Override
            public void mousePressed(MouseEvent event) {
                grabbed = event.getPoint();
                nodeAt(grabbed).ifPresent(node -> node.getTransition().ifPresent(onClick));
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

    void show(NetDrawing shown) {
        drawing = shown;
        highlighted = null;
        if (scale > 0) {
            open();
            showStart();
        }
    }

    private Optional<NetDrawing.Node> nodeAt(Point point) {
        return drawing.getNodes().stream()
                .filter(node -> shown(NetPainter.box(node)).contains(point))
                .findFirst();
    }

    /** It starts with our own word, since Swing would take a user's text for HTML. */
    @Override
    public String getToolTipText(MouseEvent event) {
        return nodeAt(event.getPoint())
                .map(node -> (node.getTransition().isPresent() ? "Transition: " : "Place: ") + node.getTitle())
                .orElse(null);
    }

    /** Returns whether the drawing has it. */
    boolean highlight(int transition) {
        highlighted = drawing.getNodes().stream()
                .filter(node -> node.getTransition().orElse(-1) == transition)
                .findFirst()
                .orElse(null);
        Rectangle box = highlighted == null ? null : shown(NetPainter.box(highlighted));
        if (box != null && !getVisibleRect().contains(box)) {
            box.grow(AROUND_HIGHLIGHT, AROUND_HIGHLIGHT);
            scrollRectToVisible(box);
        }
        repaint();
        return highlighted != null;
    }

    void showWhole() {
        zoom(Math.min(1, Math.min(fitOfWidth(), (getParent().getHeight() - 1.0) / drawing.getHeight())) / scale);
    }

    /** The middle of what is shown stays there. */
    void zoom(double factor) {
        Rectangle before = getVisibleRect();
        Rectangle2D middle =
                new Rectangle2D.Double((before.getCenterX() - left()) / scale, before.getCenterY() / scale, 0, 0);
        scale = Math.max(SMALLEST, Math.min(LARGEST, scale * factor));
        centreOn(middle);
    }

    private void open() {
        scale = Math.max(LEGIBLE, Math.min(1, fitOfWidth()));
    }

    private void showStart() {
        centreOn(new Rectangle2D.Double(drawing.getWidth() / 2, 0, 0, 0));
        drawing.getNodes().stream().findFirst().ifPresent(start -> scrollRectToVisible(shown(NetPainter.box(start))));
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
        return (getParent().getWidth() - 2.0 * Style.GAP) / drawing.getWidth();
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
        return Math.max(0, (getWidth() - scale * drawing.getWidth()) / 2);
    }

    @Override
    public Dimension getPreferredSize() {
        return new Dimension((int) (scale * drawing.getWidth()), (int) (scale * drawing.getHeight()));
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        if (scale == 0) {
            open();
            SwingUtilities.invokeLater(this::showStart);
        }
        Graphics2D canvas = Style.smooth(graphics);
        canvas.translate(left(), 0);
        canvas.scale(scale, scale);
        NetPainter.paint(canvas, drawing, highlighted);
        canvas.dispose();
    }
}
