package org.processmining.slpnnative;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;

/** A log's distinct activities and variants. Java keeps it so that results outlive the native log. */
final class VariantTable {
    private final List<String> activities;
    private final List<int[]> traces;
    private final boolean hasCounts;
    /** For each variant its count, or else the bits of its probability. */
    private final long[] amounts;

    VariantTable(List<String> activities, List<int[]> traces, boolean hasCounts, long[] amounts) {
        this.activities = activities;
        this.traces = traces;
        this.hasCounts = hasCounts;
        this.amounts = amounts;
    }

    VariantTable(MessageReader reply) {
        activities = reply.texts();
        hasCounts = reply.flag();
        amounts = new long[reply.integer()];
        traces = new ArrayList<>(amounts.length);
        for (int variant = 0; variant < amounts.length; variant++) {
            int[] trace = new int[reply.integer()];
            Arrays.setAll(trace, event -> reply.integer());
            traces.add(trace);
            amounts[variant] = reply.longInteger();
        }
    }

    void writeTo(MessageWriter request) {
        request.list(activities, request::text).flag(hasCounts).integer(amounts.length);
        for (int variant = 0; variant < amounts.length; variant++) {
            request.blob(traces.get(variant)).longInteger(amounts[variant]);
        }
    }

    int size() {
        return amounts.length;
    }

    List<String> activities() {
        return Collections.unmodifiableList(activities);
    }

    OptionalLong count(int variant) {
        return hasCounts ? OptionalLong.of(amounts[variant]) : OptionalLong.empty();
    }

    List<String> trace(int variant) {
        int[] trace = traces.get(variant);
        return new AbstractList<String>() {
            @Override
            public String get(int event) {
                return activities.get(trace[event]);
            }

            @Override
            public int size() {
                return trace.length;
            }
        };
    }
}
