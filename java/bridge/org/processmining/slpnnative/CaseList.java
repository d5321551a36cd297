package org.processmining.slpnnative;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The ids and times of a log's cases, in the flat arrays that the native library takes. */
final class CaseList {
    private static final double NANOS_PER_SECOND = 1e9;

    private final List<String> ids = new ArrayList<>();
    private int[] variants = new int[0];
    /** Since 1970. It ends with the last that is known, and has NaN for the others. */
    private double[] seconds = new double[0];

    private int timed;
    private int endedEvents;

    boolean isEmpty() {
        return ids.isEmpty() && timed == 0;
    }

    /** The event is one of the open case, counted from 0. */
    void setTime(int event, Instant time) {
        int index = Math.addExact(endedEvents, event);
        if (index >= seconds.length) {
            seconds = Arrays.copyOf(seconds, Math.multiplyExact(2, index + 1));
        }
        Arrays.fill(seconds, Math.min(timed, index), index, Double.NaN);
        seconds[index] = time.getEpochSecond() + time.getNano() / NANOS_PER_SECOND;
        timed = index + 1;
    }

    void end(String id, int variant, int events) {
        if (ids.size() == variants.length) {
            variants = Arrays.copyOf(variants, 2 * variants.length + 1);
        }
        variants[ids.size()] = variant;
        ids.add(id);
        endedEvents = Math.addExact(endedEvents, events);
    }

    /** Null if there are none. */
    Wire.CaseData toData() {
        return isEmpty()
                ? null
                : new Wire.CaseData(
                        new ArrayList<>(ids), Arrays.copyOf(variants, ids.size()), Arrays.copyOf(seconds, timed));
    }
}
