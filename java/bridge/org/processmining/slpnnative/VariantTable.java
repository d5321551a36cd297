package org.processmining.slpnnative;

import java.util.AbstractList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;

/** A log's distinct activities and variants. Java keeps it so that results outlive the native log. */
final class VariantTable {
    private final Wire.LogData data;

    VariantTable(Wire.LogData data) {
        this.data = data;
    }

    Wire.LogData data() {
        return data;
    }

    int size() {
        return data.ends.length;
    }

    List<String> activities() {
        return Collections.unmodifiableList(data.activities);
    }

    OptionalLong count(int variant) {
        return data.counts.length > 0 ? OptionalLong.of(data.counts[variant]) : OptionalLong.empty();
    }

    List<String> trace(int variant) {
        int start = variant == 0 ? 0 : data.ends[variant - 1];
        return new AbstractList<String>() {
            @Override
            public String get(int event) {
                if (event < 0 || event >= size()) {
                    throw new ArrayIndexOutOfBoundsException(event);
                }
                return data.activities.get(data.events[start + event]);
            }

            @Override
            public int size() {
                return data.ends[variant] - start;
            }
        };
    }
}
