package org.processmining.slpnnative.prom;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Mends the labels of a net that went through ProM's exporter, which writes them as Java literals,
 * and ProM's importer, which does not read them back. A label changes only if it is no activity
 * itself and is exactly what the exporter makes of one.
 */
final class EscapedLabels {
    private static final String SPECIAL = "\"\\\b\t\n\f\r";
    private static final String LETTERS = "\"\\btnfr";

    private EscapedLabels() {}

    static UnaryOperator<String> matching(Collection<String> activities) {
        Map<String, String> originals = new HashMap<>();
        activities.forEach(activity -> originals.put(escape(activity), activity));
        activities.forEach(originals::remove);
        return label -> originals.getOrDefault(label, label);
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
}
