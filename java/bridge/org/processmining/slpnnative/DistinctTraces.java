package org.processmining.slpnnative;

import java.util.Arrays;
import java.util.List;

/** Traces of activity ids, each kept once, in the flat arrays that the native library takes. */
final class DistinctTraces {
    private static final int FIRST_CAPACITY = 16;

    /** The distinct traces, and after them the one that is still open. */
    private int[] events = new int[16 * FIRST_CAPACITY];

    private int length;
    private int openStart;
    private int openHash;

    private int size;
    private int[] ends = new int[FIRST_CAPACITY];
    private int[] hashes = new int[FIRST_CAPACITY];
    private long[] counts = new long[FIRST_CAPACITY];
    private double[] probabilities = new double[FIRST_CAPACITY];
    /** Open addressing, at most half full. An entry is a trace's index plus 1. */
    private int[] table = new int[2 * FIRST_CAPACITY];

    void append(int activity) {
        if (length == events.length) {
            events = Arrays.copyOf(events, Math.multiplyExact(length, 2));
        }
        events[length++] = activity;
        openHash = extended(openHash, activity);
    }

    private static int extended(int hash, int activity) {
        return (hash + activity + 1) * 0x9E3779B1;
    }

    boolean hasOpenTrace() {
        return length > openStart;
    }

    int openLength() {
        return length - openStart;
    }

    /** Returns the trace's index. */
    int endWithCount(long count) {
        int trace = end();
        counts[trace] = Math.addExact(counts[trace], count);
        return trace;
    }

    void endWithProbability(double probability) {
        int trace = end();
        probabilities[trace] += probability;
    }

    /** The other's activity {@code a} is {@code ids[a]} here. */
    void addAll(DistinctTraces other, int[] ids) {
        int most = Math.addExact(length, other.length);
        int[] theirEvents = other.events;
        int[] ownEvents = most > events.length ? Arrays.copyOf(events, most) : events;
        events = ownEvents;
        for (int theirs = 0, count = other.size; theirs < count; theirs++) {
            int start = theirs == 0 ? 0 : other.ends[theirs - 1];
            int end = other.ends[theirs];
            int shift = openStart - start;
            int hash = 0;
            for (int event = start; event < end; event++) {
                int activity = ids[theirEvents[event]];
                ownEvents[event + shift] = activity;
                hash = extended(hash, activity);
            }
            length = end + shift;
            openHash = hash;
            int trace = end();
            counts[trace] = Math.addExact(counts[trace], other.counts[theirs]);
            probabilities[trace] += other.probabilities[theirs];
        }
    }

    Wire.LogData toData(
            List<String> activities, boolean hasCounts, List<Wire.EventClass> classes, int[] doubled, CaseList cases) {
        return new Wire.LogData(
                activities,
                Arrays.copyOf(events, openStart),
                Arrays.copyOf(ends, size),
                Arrays.copyOf(counts, hasCounts ? size : 0),
                Arrays.copyOf(probabilities, hasCounts ? 0 : size),
                classes,
                doubled,
                cases.toData());
    }

    /** Returns the index of the trace that was open. */
    private int end() {
        if (size == ends.length) {
            grow();
        }
        int slot = home(openHash);
        while (table[slot] != 0 && !isOpenTrace(table[slot] - 1)) {
            slot = (slot + 1) & (table.length - 1);
        }
        if (table[slot] == 0) {
            ends[size] = length;
            hashes[size] = openHash;
            table[slot] = ++size;
            openStart = length;
        }
        length = openStart;
        openHash = 0;
        return table[slot] - 1;
    }

    private int home(int hash) {
        return hash >>> (Integer.numberOfLeadingZeros(table.length) + 1);
    }

    private boolean isOpenTrace(int trace) {
        int start = trace == 0 ? 0 : ends[trace - 1];
        if (hashes[trace] != openHash || ends[trace] - start != length - openStart) {
            return false;
        }
        int differences = 0;
        for (int event = 0; event < length - openStart; event++) {
            differences |= events[start + event] ^ events[openStart + event];
        }
        return differences == 0;
    }

    private void grow() {
        ends = Arrays.copyOf(ends, 2 * size);
        hashes = Arrays.copyOf(hashes, 2 * size);
        counts = Arrays.copyOf(counts, 2 * size);
        probabilities = Arrays.copyOf(probabilities, 2 * size);
        table = new int[4 * size];
        for (int trace = 0; trace < size; trace++) {
            int slot = home(hashes[trace]);
            while (table[slot] != 0) {
                slot = (slot + 1) & (table.length - 1);
            }
            table[slot] = trace + 1;
        }
    }
}
