package org.processmining.slpnnative.prom;

import java.util.Collection;

/** Keeps the names of results short enough for ProM's title bar, and different from each other. */
final class ResultNames {
    /** More letters would run under the buttons of a window that is 1,280 pixels wide. */
    private static final int LONGEST = 48;

    private static final int LONGEST_INPUT = 22;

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
            String suffix = " #" + number;
            name = shortened(wanted, LONGEST - suffix.length()) + suffix;
        }
        return name;
    }

    /** It keeps the end too, which often tells two names apart. */
    private static String shortened(String name, int most) {
        int length = name.codePointCount(0, name.length());
        if (length <= most) {
            return name;
        }
        int end = most / 3;
        return name.substring(0, name.offsetByCodePoints(0, most - end - 1)) + "\u2026"
                + name.substring(name.offsetByCodePoints(0, length - end));
    }
}
