package org.processmining.slpnnative.prom.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.processmining.slpnnative.Bounds;
import org.processmining.slpnnative.LogShare;
import org.processmining.slpnnative.PluginSupport.Numbers;

/** Collects the columns of a {@link Table}. */
final class TableBuilder<R> {
    private static final int NUMBER_WIDTH = 84;
    private static final int BAR_WIDTH = 130;

    private final List<R> rows;
    private final List<Column<R>> columns = new ArrayList<>();

    TableBuilder(List<R> rows) {
        this.rows = rows;
    }

    /** For rows that are the indices of something. */
    static TableBuilder<Integer> ofIndices(IntStream indices) {
        return new TableBuilder<>(indices.boxed().collect(Collectors.toList()));
    }

    TableBuilder<R> add(Column<R> column) {
        columns.add(column);
        return this;
    }

    /** It takes the room that is left. */
    TableBuilder<R> text(String title, Function<R, String> text) {
        return add(new Column<>(title, text, text::apply, Comparator.comparing(text), 0, null));
    }

    /** A narrow column of words that sorts by its key. */
    TableBuilder<R> word(String title, ToDoubleFunction<R> key, Function<R, String> text) {
        return add(new Column<>(title, text, text::apply, Comparator.comparingDouble(key), NUMBER_WIDTH, null));
    }

    TableBuilder<R> number(String title, ToDoubleFunction<R> value) {
        return number(title, value, Numbers::number);
    }

    TableBuilder<R> number(String title, ToDoubleFunction<R> value, DoubleFunction<String> format) {
        Function<R, String> text = row -> format.apply(value.applyAsDouble(row));
        return add(
                new Column<>(title, text, value::applyAsDouble, Comparator.comparingDouble(value), NUMBER_WIDTH, null));
    }

    TableBuilder<R> count(String title, ToLongFunction<R> value) {
        Function<R, String> text = row -> String.format(Locale.ROOT, "%,d", value.applyAsLong(row));
        return add(new Column<>(
                title, text, value::applyAsLong, Comparator.comparingLong(value), NUMBER_WIDTH * 3 / 4, null));
    }

    /** A number from 0 to 1, on a bar of that length. */
    TableBuilder<R> bar(String title, ToDoubleFunction<R> value) {
        return bar(title, value, Numbers::number, 1);
    }

    /** One column if all rows are exact. Otherwise two, so that no bound is read or exported as the value. */
    TableBuilder<R> probability(Function<R, Bounds> bounds, Predicate<R> isExact) {
        ToDoubleFunction<R> lower = row -> bounds.apply(row).getLower();
        if (rows.stream().allMatch(isExact)) {
            return bar("Probability", lower);
        }
        return bar("At least", lower).number("At most", row -> bounds.apply(row).getUpper());
    }

    /** No column unless the net knows its log. */
    TableBuilder<R> logShare(Function<R, Optional<LogShare>> share) {
        if (rows.isEmpty()
                || !rows.stream().map(share).allMatch(own -> own.filter(LogShare::isBesideNet)
                        .isPresent())) {
            return this;
        }
        return bar("In the log", row -> share.apply(row).get().getShare())
                .beyondChance(row -> share.apply(row).get().isBeyondChance());
    }

    TableBuilder<R> beyondChance(Predicate<R> isBeyond) {
        return word("Beyond chance", row -> isBeyond.test(row) ? 0 : 1, row -> isBeyond.test(row) ? "YES" : "no");
    }

    /** A number on a bar that is full at the column's largest. */
    TableBuilder<R> relativeBar(String title, ToDoubleFunction<R> value, DoubleFunction<String> format) {
        return bar(title, value, format, rows.stream().mapToDouble(value).max().orElse(0));
    }

    private TableBuilder<R> bar(String title, ToDoubleFunction<R> value, DoubleFunction<String> format, double full) {
        Function<R, String> text = row -> format.apply(value.applyAsDouble(row));
        Column.Painter<R> painter = (canvas, row, width, height) -> {
            double length = full > 0 ? value.applyAsDouble(row) / full : 0;
            canvas.setColor(Style.BAR);
            canvas.fillRect(2, 3, (int) Math.round(length * (width - 4)), height - 6);
            canvas.setColor(Style.INK);
            canvas.drawString(text.apply(row), Table.MARGIN, Table.baseline(canvas, height));
        };
        return add(
                new Column<>(title, text, value::applyAsDouble, Comparator.comparingDouble(value), BAR_WIDTH, painter));
    }

    Table<R> build() {
        return new Table<>(rows, columns);
    }
}
