package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Options that differ from the native library's defaults, by their command-line names. */
final class Settings {
    static final Settings NONE = new Settings(Collections.emptyList());

    private static final String[] PROPERTIES = {
        "slpn.tolerance",
        "slpn.comparison-tolerance",
        "slpn.threads",
        "slpn.max-markings",
        "slpn.max-memory",
        "slpn.max-work",
        "slpn.max-automaton-states",
        "slpn.max-nesting",
        "slpn.max-line-bytes"
    };

    private final List<String> namesAndValues;

    private Settings(List<String> namesAndValues) {
        this.namesAndValues = namesAndValues;
    }

    /** What system properties such as {@code slpn.max-memory} set. They are the only way in for ProM's users. */
    static Settings fromSystemProperties() {
        Settings settings = NONE;
        for (String property : PROPERTIES) {
            String value = System.getProperty(property);
            settings = value == null ? settings : settings.with(property.substring("slpn.".length()), value);
        }
        return settings;
    }

    Settings with(String name, Object value) {
        return with(new Settings(
                Arrays.asList(name, Objects.requireNonNull(value, name).toString())));
    }

    Settings with(Settings later) {
        List<String> both = new ArrayList<>(namesAndValues);
        both.addAll(later.namesAndValues);
        return new Settings(both);
    }

    void writeTo(MessageWriter request) {
        request.integer(namesAndValues.size() / 2);
        namesAndValues.forEach(request::text);
    }
}
