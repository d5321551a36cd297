package org.processmining.slpnnative.prom;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.processmining.slpnnative.Net;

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
        String plain = unescape(label);
        // Half a surrogate pair is no text, so such a label is meant as it is.
        return escape(plain).equals(label)
                && StandardCharsets.UTF_8.newEncoder().canEncode(plain);
    }

    /** Gives a net's labels all spellings that they may stand for, and closes the net if that takes a copy. */
    static Net mend(Net net) {
        List<String> labels = net.getLabels().stream().filter(Objects::nonNull).collect(Collectors.toList());
        if (labels.stream().allMatch(label -> escape(label).equals(label))) {
            return net;
        }
        try (Net original = net) {
            return original.withSpellings(spellings(labels));
        }
    }

    /**
     * For {@link Net#withSpellings}. A label may be meant as it is, or have been escaped by ProM's exporter, or have
     * been unescaped by our importer, as happens to {@code CORP\tom}.
     */
    static Function<String, List<String>> spellings(Collection<String> labels) {
        UnaryOperator<String> shown = mending(labels);
        return label -> Arrays.asList(
                label, couldBeExported(label) ? unescape(label) : label, escape(label), shown.apply(label));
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
