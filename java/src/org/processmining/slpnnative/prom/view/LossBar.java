package org.processmining.slpnnative.prom.view;

import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.util.EnumMap;
import java.util.Map;
import javax.swing.JComponent;
import org.processmining.slpnnative.Loss;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** The log's cases as one bar in three parts, above a line for each. */
@SuppressWarnings("serial")
final class LossBar extends JComponent {
    private static final int BAR = 14;
    private static final int LINE = 18;
    private static final int SWATCH = 10;

    private final Map<Coverage, Double> shares = new EnumMap<>(Coverage.class);

    LossBar(Loss loss) {
        shares.put(Coverage.MATCHED, loss.getCovered());
        shares.put(Coverage.TOO_RARE, loss.getToWeights());
        shares.put(Coverage.IMPOSSIBLE, loss.getToStructure());
        setPreferredSize(new Dimension(300, BAR + shares.size() * LINE + SWATCH / 2));
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        Graphics2D canvas = Style.smooth(graphics);
        canvas.setFont(Style.TEXT);
        double before = 0;
        for (Coverage part : Coverage.values()) {
            int start = (int) Math.round(before * getWidth());
            int baseline = BAR + (part.ordinal() + 1) * LINE;
            before += shares.get(part);
            canvas.setColor(part.colour);
            canvas.fillRect(start, 0, (int) Math.round(before * getWidth()) - start, BAR);
            canvas.fillRect(0, baseline - SWATCH, SWATCH, SWATCH);
            canvas.setColor(Style.INK);
            // The matched cases are possible too, so this part adds to theirs.
            String subject = part == Coverage.TOO_RARE ? " more are " : " of the cases are ";
            canvas.drawString(Numbers.percent(shares.get(part)) + subject + part.meaning, 2 * SWATCH, baseline);
        }
        canvas.dispose();
    }
}
