package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** What a stream would do, without its cost in a small call. */
final class Lists {
    private Lists() {}

    static <T, R> List<R> map(Collection<T> items, Function<? super T, R> convert) {
        List<R> converted = new ArrayList<>(items.size());
        for (T item : items) {
            converted.add(convert.apply(item));
        }
        return Collections.unmodifiableList(converted);
    }
}
