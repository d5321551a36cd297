package org.processmining.slpnnative.prom.view;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTable;
import javax.swing.ListSelectionModel;
import javax.swing.border.Border;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.TableColumn;
import javax.swing.table.TableRowSorter;
import org.processmining.slpnnative.PluginSupport;

/** A sortable table over a list. Cells are formatted only when they are painted, and never as HTML. */
@SuppressWarnings("serial")
final class Table<R> extends JTable {
    static final int MARGIN = 6;

    private static final int ROW_HEIGHT = 21;
    private static final int DETAIL_HEIGHT = 90;
    private static final int WIDE_COLUMN = 680;

    private final transient List<R> rows;
    private final transient List<Column<R>> columns;

    Table(List<R> rows, List<Column<R>> columns) {
        this.rows = rows;
        this.columns = columns;
        Model model = new Model();
        setModel(model);
        setFont(Style.TEXT);
        setRowHeight(ROW_HEIGHT);
        setGridColor(Style.RULE);
        setShowVerticalLines(false);
        getTableHeader().setFont(Style.TEXT.deriveFont(Font.BOLD, 12));
        FontMetrics titles = getFontMetrics(getTableHeader().getFont());
        TableRowSorter<Model> sorter = new TableRowSorter<>(model);
        for (int index = 0; index < columns.size(); index++) {
            Column<R> column = columns.get(index);
            sorter.setComparator(index, Comparator.comparing((Cell cell) -> cell.row, column.order));
            TableColumn shown = getColumnModel().getColumn(index);
            shown.setCellRenderer(new Renderer());
            int least = Math.max(column.width, titles.stringWidth(column.title) + 3 * MARGIN);
            shown.setMinWidth(least);
            shown.setPreferredWidth(column.width > 0 ? least : WIDE_COLUMN);
            shown.setMaxWidth(column.width > 0 ? 2 * least : Integer.MAX_VALUE);
        }
        setRowSorter(sorter);
        // A click on a button then keeps what was being typed.
        putClientProperty("terminateEditOnFocusLost", true);
    }

    static int baseline(Graphics2D canvas, int height) {
        FontMetrics metrics = canvas.getFontMetrics();
        return (height + metrics.getAscent() - metrics.getDescent()) / 2;
    }

    void onSelect(Consumer<R> action) {
        setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
        getSelectionModel().addListSelectionListener(event -> {
            if (!event.getValueIsAdjusting()) {
                selected().ifPresent(action);
            }
        });
    }

    Optional<R> selected() {
        return getSelectedRow() < 0
                ? Optional.empty()
                : Optional.of(rows.get(convertRowIndexToModel(getSelectedRow())));
    }

    Stream<R> selection() {
        return Arrays.stream(getSelectedRows()).mapToObj(shown -> rows.get(convertRowIndexToModel(shown)));
    }

    void select(R row) {
        int shown = convertRowIndexToView(rows.indexOf(row));
        setRowSelectionInterval(shown, shown);
        scrollRectToVisible(getCellRect(shown, 0, true));
    }

    /** The table under its caption, with a button that exports it to a file of that name. */
    JPanel captioned(String caption, String fileName) {
        return Style.captioned(caption, Style.scrolling(this), exportButton(fileName));
    }

    /** Adds room at the foot of the table's panel, which shows all of the selected row. The first is selected. */
    JPanel withDetail(JPanel panel, Function<R, JComponent> detail) {
        JPanel room = Style.panel();
        room.setPreferredSize(new Dimension(0, DETAIL_HEIGHT));
        panel.add(room, BorderLayout.SOUTH);
        onSelect(row -> {
            room.removeAll();
            room.add(detail.apply(row));
            room.revalidate();
        });
        rows.stream().findFirst().ifPresent(this::select);
        return panel;
    }

    JButton exportButton(String fileName) {
        return SaveButton.of("Export table", fileName, this::writeCsv, SaveButton.CSV);
    }

    void writeCsv(Path file) {
        Stream<Stream<Object>> titles = Stream.of(columns.stream().map(column -> column.title));
        Stream<Stream<Object>> values =
                rows.stream().map(row -> columns.stream().map(column -> column.value.apply(row)));
        PluginSupport.writeTable(
                file,
                Stream.concat(titles, values)
                        .map(row -> row.collect(Collectors.toList()))
                        .collect(Collectors.toList()));
    }

    /** Its text is also what a copy to the clipboard gives. */
    private final class Cell {
        private final R row;
        private final Column<R> column;

        Cell(R row, Column<R> column) {
            this.row = row;
            this.column = column;
        }

        @Override
        public String toString() {
            return column.text.apply(row);
        }
    }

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
        public Object getValueAt(int row, int column) {
            return new Cell(rows.get(row), columns.get(column));
        }

        @Override
        public boolean isCellEditable(int row, int column) {
            return columns.get(column).editor != null;
        }

        @Override
        public void setValueAt(Object typed, int row, int column) {
            columns.get(column).editor.accept(rows.get(row), typed.toString());
            fireTableCellUpdated(row, column);
        }
    }

    private final class Renderer extends DefaultTableCellRenderer {
        private transient Cell cell;

        Renderer() {
            putClientProperty("html.disable", true);
        }

        @Override
        public Component getTableCellRendererComponent(
                JTable table, Object value, boolean isSelected, boolean hasFocus, int row, int column) {
            cell = new Cell(rows.get(convertRowIndexToModel(row)), columns.get(convertColumnIndexToModel(column)));
            setValue(cell);
            setFont(Style.TEXT);
            setForeground(Style.INK);
            setBackground(isSelected ? Style.SELECTION : Color.WHITE);
            Border room = BorderFactory.createEmptyBorder(0, MARGIN, 0, MARGIN);
            Border field = BorderFactory.createLineBorder(Style.LOG);
            setBorder(cell.column.editor == null ? room : BorderFactory.createCompoundBorder(field, room));
            return this;
        }

        @Override
        protected void paintComponent(Graphics graphics) {
            Graphics2D canvas = Style.smooth(graphics);
            canvas.setColor(getBackground());
            canvas.fillRect(0, 0, getWidth(), getHeight());
            if (cell.column.painter == null) {
                super.paintComponent(canvas);
            } else {
                cell.column.painter.paint(canvas, cell.row, getWidth(), getHeight());
            }
            canvas.dispose();
        }
    }
}
