package org.processmining.slpnnative.prom;

import java.util.Collection;

/** Keeps the names of results short enough for ProM's title bar, and different from each other. */
final class ResultNames {
    /** More letters would run under the buttons of a window that is 1,280 pixels wide. */
    private static final int LONGEST = 60;

    private static final int LONGEST_INPUT = 24;

    private ResultNames() {}

    /** For use within another name. */
    static String ofInput(String name) {
        return shortened(
                name.replaceFirst("(?i)(?<=.)\\.(xes|mxml|csv|pnml|slpn|bpmn|ptml)(\\.gz|\\.zip)?$", ""),
                LONGEST_INPUT);
    }

    static String among(Collection<String> taken, String wanted) {
        String name = shortened(wanted, LONGEST);
        for (int number = 2; taken.contains(name); number++) {
            // The workspace's list hides the end of a long name.
            name = shortened("(" + number + ") " + wanted, LONGEST);
        }
        return name;
    }

    private static String shortened(String name, int most) {
        boolean fits = name.codePointCount(0, name.length()) <= most;
        return fits
                ? name
                : name.substring(0, name.offsetByCodePoints(0, most - 1)).trim() + "\u2026";
    }
}
