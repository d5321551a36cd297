package org.processmining.slpnnative.prom.view;

import java.awt.Graphics2D;
import java.util.Comparator;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** One column of a table over rows of type R. */
final class Column<R> {
    final String title;
    final Function<R, String> text;
    /** What an export gives: a number in full, or a whole text. */
    final Function<R, Object> value;

    final Comparator<R> order;
    /** A width of 0 takes the room that is left. */
    final int width;
    /** Null for a cell of plain text. */
    final Painter<R> painter;

    /** Takes what the user types. It is null unless the column can be edited. */
    BiConsumer<R, String> editor;

    /** Paints a whole cell, on its background. */
    interface Painter<R> {
        void paint(Graphics2D canvas, R row, int width, int height);
    }

    Column(
            String title,
            Function<R, String> text,
            Function<R, Object> value,
            Comparator<R> order,
            int width,
            Painter<R> painter) {
        this.title = title;
        this.text = text;
        this.value = value;
        this.order = order;
        this.width = width;
        this.painter = painter;
    }

    Column<R> editedBy(BiConsumer<R, String> taker) {
        editor = taker;
        return this;
    }
}
