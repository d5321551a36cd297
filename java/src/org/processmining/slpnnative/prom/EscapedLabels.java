package org.processmining.slpnnative.prom;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Mends the labels of a net that went through ProM's exporter, which writes them as Java literals,
 * and ProM's importer, which does not read them back.
 */
final class EscapedLabels {
    private static final String SPECIAL = "\"\\\b\t\n\f\r";
    private static final String LETTERS = "\"\\btnfr";
    private static final Pattern ESCAPE = Pattern.compile("\\\\(u[0-9A-F]{4}|[\"\\\\btnfr])");
    /** A tab or a doubled backslash may also be part of a path. */
    private static final Pattern TELLTALE = Pattern.compile("\\\\(u[0-9A-F]{4}|\")");

    private EscapedLabels() {}

    /** Changes nothing unless every label is what the exporter makes of some text, and one plainly is. */
    static UnaryOperator<String> mending(Collection<String> labels) {
        boolean isExported = labels.stream().anyMatch(EscapedLabels::hasTelltale)
                && labels.stream().allMatch(EscapedLabels::couldBeExported);
        return isExported ? EscapedLabels::unescape : UnaryOperator.identity();
    }

    private static boolean hasTelltale(String label) {
        return label.indexOf('\\') >= 0 && TELLTALE.matcher(label).find();
    }

    private static boolean couldBeExported(String label) {
        return escape(unescape(label)).equals(label);
    }

    /** Keeps a label that is an activity, and mends one that the exporter makes of an activity. */
    static UnaryOperator<String> matching(Collection<String> labels, Collection<String> activities) {
        if (labels.stream().noneMatch(EscapedLabels::isInDoubt)) {
            return UnaryOperator.identity();
        }
        Map<String, String> originals = new HashMap<>();
        // Our importer has taken a label like CORP\tom for an escaped one.
        activities.forEach(activity -> originals.put(unescape(activity), activity));
        activities.forEach(activity -> originals.put(escape(activity), activity));
        activities.forEach(activity -> originals.put(activity, activity));
        UnaryOperator<String> otherwise = mending(labels);
        return label -> originals.containsKey(label) ? originals.get(label) : otherwise.apply(label);
    }

    /** Whether it may have an escape that was not undone, or a backslash that was taken for one. */
    static boolean isInDoubt(String label) {
        for (int index = 0; index < label.length(); index++) {
            if (label.charAt(index) == '\\' || label.charAt(index) < ' ') {
                return true;
            }
        }
        return false;
    }

    private static String escape(String activity) {
        StringBuilder escaped = new StringBuilder();
        for (char unit : activity.toCharArray()) {
            if (SPECIAL.indexOf(unit) >= 0) {
                escaped.append('\\').append(LETTERS.charAt(SPECIAL.indexOf(unit)));
            } else if (unit < ' ' || unit > 0x7f) {
                escaped.append(String.format("\\u%04X", (int) unit));
            } else {
                escaped.append(unit);
            }
        }
        return escaped.toString();
    }

    private static String unescape(String label) {
        StringBuilder plain = new StringBuilder();
        int copied = 0;
        for (Matcher escape = ESCAPE.matcher(label); escape.find(); copied = escape.end()) {
            String code = escape.group(1);
            char unit = code.length() > 1
                    ? (char) Integer.parseInt(code.substring(1), 16)
                    : SPECIAL.charAt(LETTERS.indexOf(code));
            plain.append(label, copied, escape.start()).append(unit);
        }
        return plain.append(label, copied, label.length()).toString();
    }
}
