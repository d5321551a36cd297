package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Options that differ from the native library's defaults, by their command-line names. */
final class Settings {
    static final Settings NONE = new Settings(Collections.emptyList());

    private final List<String> namesAndValues;

    private Settings(List<String> namesAndValues) {
        this.namesAndValues = namesAndValues;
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
