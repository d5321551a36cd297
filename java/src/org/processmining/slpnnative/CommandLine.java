package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The arguments of the jar, whose options are those of the {@code slpn} program. */
final class CommandLine {
    private final List<String> files = new ArrayList<>();
    /** The options that belong to one command, and that it has not yet taken. */
    private final Map<String, String> untaken = new LinkedHashMap<>();

    private Settings settings = Settings.NONE;

    /** Throws an {@link IllegalArgumentException} for an option that is unknown or lacks its value. */
    CommandLine(String... arguments) {
        for (Iterator<String> words = Arrays.asList(arguments).iterator(); words.hasNext(); ) {
            String word = words.next();
            if ("--".equals(word)) {
                words.forEachRemaining(files::add);
            } else if (word.startsWith("--")) {
                addOption(word.substring(2), words);
            } else {
                files.add(word);
            }
        }
    }

    private void addOption(String word, Iterator<String> rest) {
        int equals = word.indexOf('=');
        String name = equals < 0 ? word : word.substring(0, equals);
        Optional<Wire.Option> shared = Arrays.stream(Wire.Option.values())
                .filter(known -> name.equals(known.key) || name.equals(known.alias))
                .findAny();
        if (!shared.isPresent() && !Commands.HELP.contains("\n  --" + name + " ")) {
            throw new IllegalArgumentException("there is no option --" + name);
        }
        String value;
        if (equals >= 0) {
            value = word.substring(equals + 1);
        } else if (shared.isPresent() && shared.get().valueName == null) {
            value = "true";
        } else if (rest.hasNext()) {
            value = rest.next();
        } else {
            throw new IllegalArgumentException("--" + name + " needs a value");
        }
        if (shared.isPresent()) {
            settings = settings.withText(shared.get(), value);
        } else {
            untaken.put(name, value);
        }
    }

    <T> Optional<T> take(String name, Function<String, T> parse) {
        String value = untaken.remove(name);
        try {
            return Optional.ofNullable(value).map(parse);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("--" + name + " cannot be " + value, e);
        }
    }

    void requireAllTaken(String command) {
        if (!untaken.isEmpty()) {
            String name = untaken.keySet().iterator().next();
            throw new IllegalArgumentException("--" + name + " does nothing for this use of " + command);
        }
    }

    List<String> files() {
        return files;
    }

    Options options() {
        return Options.defaults().with(settings);
    }

    static String helpOnOptions() {
        StringBuilder help = new StringBuilder();
        for (Wire.Option option : Wire.Option.values()) {
            help.append("\n  --").append(option.key);
            help.append(option.alias == null ? "" : ", --" + option.alias);
            help.append(option.valueName == null ? "" : " " + option.valueName);
            help.append("\n      ").append(option.help);
        }
        return help.toString();
    }
}
