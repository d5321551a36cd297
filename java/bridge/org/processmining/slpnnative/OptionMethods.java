package org.processmining.slpnnative;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a message names an option to someone who calls from Java. */
final class OptionMethods {
    private OptionMethods() {}

    /** A system property is named too where it is a way out, since a script in ProM has no other. */
    static String of(MessagePart part, MessageKind kind) {
        Optional<Wire.Option> shared = Arrays.stream(Wire.Option.values())
                .filter(option -> option.key.equals(part.option))
                .findAny();
        String call = method(part.option) + (part.value == null ? "" : "(" + argument(part, shared) + ")");
        boolean hasProperty = shared.isPresent() && (part.isRequest || kind == MessageKind.LIMIT);
        String property = " or -Dslpn." + part.option + (part.value == null ? "" : "=" + part.value);
        return (part.isRequest ? "use " : "") + call + (hasProperty ? property : "");
    }

    private static String method(String option) {
        switch (option) {
            case "max-memory":
                return "withMaxMemoryMb";
            case "activity-column":
                return "withClassifier";
            case "discover":
                return "Slpn.discover";
            case "fit":
                return "Slpn.fit";
            case "dfa":
                return "Specification.readDfa";
            default:
                return Arrays.stream(option.split("-"))
                        .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                        .collect(Collectors.joining("", "with", ""));
        }
    }

    private static String argument(MessagePart part, Optional<Wire.Option> shared) {
        if (Arrays.asList("priorities", "final-markings", "timed", "date-order").contains(part.option)) {
            return part.value.toUpperCase(Locale.ROOT);
        }
        boolean isList = shared.isPresent() && shared.get().isList;
        Stream<String> items = isList ? Arrays.stream(part.value.split(",")) : Stream.of(part.value);
        return items.map(item -> '"' + item + '"').collect(Collectors.joining(", "));
    }
}
