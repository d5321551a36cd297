package org.processmining.slpnnative.install;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;

/**
 * Text that is still the same after ProM has saved its list.
 *
 * <p>ProM escapes nothing, so one {@code &}, {@code <} or {@code "} loses it every later entry. It also
 * writes the system's encoding while it declares Latin-1, which only ASCII comes through unchanged.
 */
final class SavableText {
    private SavableText() {}

    /** The nearest text for a reader. */
    static String of(String text) {
        String withoutAccents = Normalizer.normalize(text, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
        return withoutAccents
                .replace("&", "and")
                .replace('<', '(')
                .replace('>', ')')
                .replace('"', '\'')
                .replaceAll("\\s", " ")
                .replaceAll("[^ -~]", "?");
    }

    static String ofUrl(String url) {
        StringBuilder encoded = new StringBuilder();
        for (byte unit : url.getBytes(StandardCharsets.UTF_8)) {
            boolean isSavable = unit >= ' ' && unit <= '~' && "&<>\"".indexOf(unit) < 0;
            encoded.append(isSavable ? String.valueOf((char) unit) : String.format("%%%02X", unit));
        }
        return encoded.toString();
    }
}
