package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Options that differ from the native library's defaults. Later ones count over earlier ones. */
final class Settings {
    static final Settings NONE = new Settings(Collections.emptyList());

    private static final Wire.Option[] LIMITS =
            Arrays.stream(Wire.Option.values()).filter(option -> option.isLimit).toArray(Wire.Option[]::new);
    private static final String[] PROPERTIES =
            Arrays.stream(LIMITS).map(option -> "slpn." + option.key).toArray(String[]::new);

    private final List<Wire.Setting> list;

    private Settings(List<Wire.Setting> list) {
        this.list = list;
    }

    /** What system properties such as {@code slpn.max-memory} set. They are the only way in for ProM's users. */
    static Settings fromSystemProperties() {
        Settings settings = NONE;
        for (int index = 0; index < LIMITS.length; index++) {
            String value = System.getProperty(PROPERTIES[index]);
            settings = value == null ? settings : settings.with(LIMITS[index], value);
        }
        return settings;
    }

    Settings with(Wire.Option option, Object value) {
        String text = Objects.requireNonNull(value, option.key).toString();
        return with(new Settings(Collections.singletonList(new Wire.Setting(option.key, text))));
    }

    Settings with(Settings later) {
        if (later.list.isEmpty()) {
            return this;
        }
        List<Wire.Setting> both = new ArrayList<>(list);
        both.addAll(later.list);
        return new Settings(both);
    }

    List<Wire.Setting> toList() {
        return list;
    }
}
