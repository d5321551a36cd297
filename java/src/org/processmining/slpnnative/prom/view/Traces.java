package org.processmining.slpnnative.prom.view;

import java.util.List;
import java.util.TreeSet;

/** Traces as the text of table cells. */
final class Traces {
    static final String EMPTY = "(no events)";

    /** More of a trace than this fits no cell. */
    private static final int SHOWN_EVENTS = 60;
    /** A trace of fewer characters fits its cell whole. */
    private static final int SHORT = 48;

    private static final int LEAST_LEFT_OUT = 2;

    private Traces() {}

    /** For each trace, how many of its first events it has in common with any before it. */
    static int[] sharedWithEarlier(List<List<String>> traces) {
        TreeSet<List<String>> earlier = new TreeSet<>(Traces::compare);
        int[] shared = new int[traces.size()];
        for (int row = 0; row < shared.length; row++) {
            List<String> trace = traces.get(row);
            shared[row] = Math.max(common(trace, earlier.lower(trace)), common(trace, earlier.higher(trace)));
            earlier.add(trace);
        }
        return shared;
    }

    /** A long trace starts with the last of its shared events, and gives the number of those before. */
    static String cell(List<String> trace, int shared) {
        String whole = start(trace);
        int leftOut = shared - 1;
        return whole.length() <= SHORT || leftOut < LEAST_LEFT_OUT
                ? whole
                : leftOut(leftOut) + start(trace.subList(leftOut, trace.size()));
    }

    static String leftOut(int events) {
        return "(" + events + " earlier) \u2026 ";
    }

    private static String start(List<String> trace) {
        if (trace.isEmpty()) {
            return EMPTY;
        }
        String start = String.join(", ", trace.subList(0, Math.min(SHOWN_EVENTS, trace.size())));
        return trace.size() > SHOWN_EVENTS ? start + ", ..." : start;
    }

    static int compare(List<String> left, List<String> right) {
        int common = common(left, right);
        return common < Math.min(left.size(), right.size())
                ? left.get(common).compareTo(right.get(common))
                : Integer.compare(left.size(), right.size());
    }

    private static int common(List<String> trace, List<String> other) {
        int most = other == null ? 0 : Math.min(trace.size(), other.size());
        int length = 0;
        while (length < most && trace.get(length).equals(other.get(length))) {
            length++;
        }
        return length;
    }
}
