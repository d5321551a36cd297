package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Rectangle;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.Scrollable;

/** Parts from the top down, whose text wraps to the width of a scroll pane. */
@SuppressWarnings("serial")
final class TextColumn extends JPanel implements Scrollable {
    TextColumn(JComponent... parts) {
        super(new BorderLayout());
        setBackground(Color.WHITE);
        JComponent below = Style.panel();
        for (int index = parts.length - 1; index >= 0; index--) {
            parts[index].setBorder(BorderFactory.createEmptyBorder(0, 0, Style.GAP / 2, Style.GAP / 2));
            below = Style.below(parts[index], below);
        }
        add(below);
    }

    @Override
    public Dimension getPreferredScrollableViewportSize() {
        return getPreferredSize();
    }

    @Override
    public int getScrollableUnitIncrement(Rectangle visible, int orientation, int direction) {
        return Style.GAP;
    }

    @Override
    public int getScrollableBlockIncrement(Rectangle visible, int orientation, int direction) {
        return visible.height;
    }

    @Override
    public boolean getScrollableTracksViewportWidth() {
        return true;
    }

    @Override
    public boolean getScrollableTracksViewportHeight() {
        return false;
    }
}
