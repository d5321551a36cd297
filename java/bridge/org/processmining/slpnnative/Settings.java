package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Options that differ from the native library's defaults. Later ones count over earlier ones. */
final class Settings {
    static final Settings NONE = new Settings(Collections.emptyList());

    private static final Map<Wire.Option, String> OF_LIMITS = properties(true);
    private static final Map<Wire.Option, String> OF_READING = properties(false);

    private final List<Wire.NamedValue> list;

    private Settings(List<Wire.NamedValue> list) {
        this.list = list;
    }

    private static Map<Wire.Option, String> properties(boolean ofLimits) {
        Map<Wire.Option, String> names = new LinkedHashMap<>();
        Arrays.stream(Wire.Option.values())
                .filter(option -> option.isLimit == ofLimits)
                .forEach(option -> names.put(option, "slpn." + option.key));
        return names;
    }

    /** What system properties such as {@code slpn.max-memory} set. They are the only way in for ProM's users. */
    static Settings ofSystemLimits() {
        return fromSystem(OF_LIMITS);
    }

    /** Leaves out what is given, since the items of a list would add up. */
    static Settings ofSystemReading(Settings given) {
        Map<Wire.Option, String> properties = new LinkedHashMap<>(OF_READING);
        given.list.forEach(setting -> properties.keySet().removeIf(option -> option.key.equals(setting.name)));
        return fromSystem(properties);
    }

    private static Settings fromSystem(Map<Wire.Option, String> properties) {
        Settings settings = NONE;
        for (Map.Entry<Wire.Option, String> property : properties.entrySet()) {
            String value = System.getProperty(property.getValue());
            settings = value == null ? settings : settings.withText(property.getKey(), value);
        }
        return settings;
    }

    /** Takes a value as a command line has it, where a list has commas. */
    private Settings withText(Wire.Option option, String value) {
        Settings settings = this;
        for (String item : option.isList ? value.split(",", -1) : new String[] {value}) {
            settings = settings.with(option, item);
        }
        return settings;
    }

    Settings with(Wire.Option option, Object value) {
        String text = Objects.requireNonNull(value, option.key).toString();
        return with(new Settings(Collections.singletonList(new Wire.NamedValue(option.key, text))));
    }

    Settings with(Settings later) {
        if (later.list.isEmpty()) {
            return this;
        }
        List<Wire.NamedValue> both = new ArrayList<>(list);
        both.addAll(later.list);
        return new Settings(both);
    }

    List<Wire.NamedValue> toList() {
        return list;
    }
}
