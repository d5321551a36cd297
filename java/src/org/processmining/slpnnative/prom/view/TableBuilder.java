package org.processmining.slpnnative.prom.view;

import java.awt.Color;
import java.awt.Component;
import java.awt.Font;
import java.awt.Graphics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import javax.swing.BorderFactory;
import javax.swing.JTable;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.TableColumn;
import javax.swing.table.TableRowSorter;

/** Builds a sortable table over a list. Cells are formatted only when they are painted, and never as HTML. */
final class TableBuilder<R> {
    private static final int NUMBER_WIDTH = 104;
    private static final int BAR_WIDTH = 170;

    private final List<R> rows;
    private final List<Column<R>> columns = new ArrayList<>();

    TableBuilder(List<R> rows) {
        this.rows = rows;
    }

    TableBuilder<R> text(String title, Function<R, String> text) {
        return text(title, text, Comparator.comparing(text), 0);
    }

    /** A width of 0 takes the room that is left. */
    TableBuilder<R> text(String title, Function<R, String> text, Comparator<R> order, int width) {
        columns.add(new Column<>(title, text, order, null, width));
        return this;
    }

    TableBuilder<R> number(String title, ToDoubleFunction<R> value) {
        return number(title, value, row -> Style.number(value.applyAsDouble(row)));
    }

    TableBuilder<R> count(String title, ToIntFunction<R> value) {
        return number(title, value::applyAsInt, row -> Integer.toString(value.applyAsInt(row)));
    }

    /** A narrow column that sorts by its key, whatever its text is. */
    TableBuilder<R> number(String title, ToDoubleFunction<R> key, Function<R, String> text) {
        return text(title, text, Comparator.comparingDouble(key), NUMBER_WIDTH);
    }

    /** A number from 0 to 1, on a bar of that length. */
    TableBuilder<R> bar(String title, ToDoubleFunction<R> value) {
        return bar(title, value, 1, BAR_WIDTH);
    }

    /** A number on a bar that is full at the column's largest. */
    TableBuilder<R> relativeBar(String title, ToDoubleFunction<R> value) {
        return bar(title, value, rows.stream().mapToDouble(value).max().orElse(0), NUMBER_WIDTH);
    }

    private TableBuilder<R> bar(String title, ToDoubleFunction<R> value, double full, int width) {
        columns.add(new Column<>(
                title,
                row -> Style.number(value.applyAsDouble(row)),
                Comparator.comparingDouble(value),
                row -> full > 0 ? value.applyAsDouble(row) / full : 0,
                width));
        return this;
    }

    JTable build() {
        Model model = new Model();
        JTable table = new JTable(model);
        TableRowSorter<Model> sorter = new TableRowSorter<>(model);
        for (int index = 0; index < columns.size(); index++) {
            Column<R> column = columns.get(index);
            sorter.setComparator(index, Comparator.comparing((Cell cell) -> rows.get(cell.row), column.order));
            TableColumn shown = table.getColumnModel().getColumn(index);
            shown.setCellRenderer(new Renderer());
            shown.setPreferredWidth(column.width > 0 ? column.width : 4 * BAR_WIDTH);
            shown.setMinWidth(column.width);
            shown.setMaxWidth(column.width > 0 ? 2 * column.width : Integer.MAX_VALUE);
        }
        table.setRowSorter(sorter);
        table.setFont(Style.TEXT);
        table.setRowHeight(22);
        table.setGridColor(Style.RULE);
        table.setShowVerticalLines(false);
        table.getTableHeader().setFont(Style.TEXT.deriveFont(Font.BOLD));
        return table;
    }

    private static final class Column<R> {
        private final String title;
        private final Function<R, String> text;
        private final Comparator<R> order;
        private final ToDoubleFunction<R> barLength;
        private final int width;

        Column(String title, Function<R, String> text, Comparator<R> order, ToDoubleFunction<R> barLength, int width) {
            this.title = title;
            this.text = text;
            this.order = order;
            this.barLength = barLength;
            this.width = width;
        }
    }

    /** Its text is also what a copy to the clipboard gives. */
    private abstract static class Cell {
        private final int row;

        Cell(int row) {
            this.row = row;
        }

        abstract double barLength();
    }

    @SuppressWarnings("serial")
    private final class Model extends AbstractTableModel {
        @Override
        public int getRowCount() {
            return rows.size();
        }

        @Override
        public int getColumnCount() {
            return columns.size();
        }

        @Override
        public String getColumnName(int column) {
            return columns.get(column).title;
        }

        @Override
        public Object getValueAt(int index, int columnIndex) {
            Column<R> column = columns.get(columnIndex);
            return new Cell(index) {
                @Override
                double barLength() {
                    return column.barLength == null ? 0 : column.barLength.applyAsDouble(rows.get(index));
                }

                @Override
                public String toString() {
                    return column.text.apply(rows.get(index));
                }
            };
        }
    }

    @SuppressWarnings("serial")
    private static final class Renderer extends DefaultTableCellRenderer {
        private double barLength;
        private boolean selected;

        Renderer() {
            putClientProperty("html.disable", true);
            setOpaque(false);
        }

        @Override
        public Component getTableCellRendererComponent(
                JTable table, Object value, boolean isSelected, boolean hasFocus, int row, int column) {
            barLength = value instanceof Cell ? ((Cell) value).barLength() : 0;
            selected = isSelected;
            setValue(value);
            setFont(Style.TEXT);
            setForeground(Style.INK);
            setBorder(BorderFactory.createEmptyBorder(0, 6, 0, 6));
            return this;
        }

        @Override
        protected void paintComponent(Graphics graphics) {
            graphics.setColor(selected ? Style.SELECTION : Color.WHITE);
            graphics.fillRect(0, 0, getWidth(), getHeight());
            graphics.setColor(Style.BAR);
            graphics.fillRect(2, 3, (int) Math.round(barLength * (getWidth() - 4)), getHeight() - 6);
            super.paintComponent(graphics);
        }
    }
}
