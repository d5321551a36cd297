package org.processmining.slpnnative.prom.view;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import org.processmining.slpnnative.NetDrawing;

/** Paints the shapes that the native library has laid out. */
final class NetPainter {
    private static final Color HIGHLIGHT = new Color(0xFFD84D);
    private static final float HIGHLIGHT_WIDTH = 14;
    private static final double PLACE_CORNER = 18;
    private static final double TRANSITION_CORNER = 4;
    private static final double LEAST_PADDING = 4;
    private static final float REMARK_SIZE = 11;

    private NetPainter() {}

    static Rectangle2D box(NetDrawing.Node node) {
        return new Rectangle2D.Double(node.getX(), node.getY(), node.getWidth(), node.getHeight());
    }

    /** The highlighted node may be null. */
    static void paint(Graphics2D canvas, NetDrawing drawing, NetDrawing.Node highlighted) {
        canvas.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        canvas.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        if (highlighted != null) {
            canvas.setColor(HIGHLIGHT);
            canvas.setStroke(stroke(HIGHLIGHT_WIDTH, false));
            canvas.draw(box(highlighted));
        }
        drawing.getArcs().forEach(arc -> paintArc(canvas, arc));
        drawing.getNodes().forEach(node -> paintNode(canvas, node));
    }

    private static BasicStroke stroke(double width, boolean isDashed) {
        float[] dashes = isDashed ? new float[] {3, 3} : null;
        return new BasicStroke((float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0);
    }

    private static void paintArc(Graphics2D canvas, NetDrawing.Arc arc) {
        double[] curve = arc.getCurve();
        Path2D line = new Path2D.Double();
        line.moveTo(curve[0], curve[1]);
        for (int at = 2; at < curve.length; at += 6) {
            line.curveTo(curve[at], curve[at + 1], curve[at + 2], curve[at + 3], curve[at + 4], curve[at + 5]);
        }
        canvas.setColor(new Color(arc.getColour()));
        canvas.setStroke(stroke(arc.getWidth(), arc.isDashed()));
        canvas.draw(line);
        double[] corners = arc.getHead();
        Path2D head = new Path2D.Double();
        head.moveTo(corners[0], corners[1]);
        head.lineTo(corners[2], corners[3]);
        head.lineTo(corners[4], corners[5]);
        canvas.fill(head);
        canvas.setColor(Style.INK);
        canvas.setFont(Style.TEXT.deriveFont(REMARK_SIZE));
        canvas.drawString(arc.getRemark(), (float) corners[4] + 2, (float) corners[5] + 3);
    }

    private static void paintNode(Graphics2D canvas, NetDrawing.Node node) {
        double corner = node.getTransition().isPresent() ? TRANSITION_CORNER : PLACE_CORNER;
        Shape shape = new RoundRectangle2D.Double(
                node.getX(), node.getY(), node.getWidth(), node.getHeight(), corner, corner);
        canvas.setColor(new Color(node.getFill()));
        canvas.fill(shape);
        canvas.setColor(new Color(node.getBorder()));
        canvas.setStroke(stroke(0.8, node.isDashed()));
        canvas.draw(shape);
        for (NetDrawing.Line line : node.getLines()) {
            Font font = Style.TEXT.deriveFont((float) line.getSize());
            double wanted = font.getStringBounds(line.getText(), canvas.getFontRenderContext())
                    .getWidth();
            // The layout could only guess this system's font.
            double width = Math.min(wanted, node.getWidth() - LEAST_PADDING);
            canvas.setFont(width < wanted ? font.deriveFont((float) (line.getSize() * width / wanted)) : font);
            canvas.setColor(new Color(line.getColour()));
            double left = node.getX() + (node.getWidth() - width) / 2;
            canvas.drawString(line.getText(), (float) left, (float) (node.getY() + line.getDown()));
        }
    }
}
