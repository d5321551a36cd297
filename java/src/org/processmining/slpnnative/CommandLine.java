package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** The arguments of the jar, whose options are those of the {@code slpn} program. */
final class CommandLine {
    private final List<String> files = new ArrayList<>();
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
        Wire.Option option = Arrays.stream(Wire.Option.values())
                .filter(known -> name.equals(known.key) || name.equals(known.alias))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("there is no option --" + name));
        String value;
        if (equals >= 0) {
            value = word.substring(equals + 1);
        } else if (option.valueName == null) {
            value = "true";
        } else if (rest.hasNext()) {
            value = rest.next();
        } else {
            throw new IllegalArgumentException("--" + name + " needs a value");
        }
        settings = settings.withText(option, value);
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
