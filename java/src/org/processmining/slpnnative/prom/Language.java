package org.processmining.slpnnative.prom;

import java.nio.file.Paths;
import java.util.Arrays;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.slpnnative.Specification;

/** The ways in which a user can give a specification to a plug-in. */
enum Language {
    LTL("LTLf formula, such as F pay (pay at some time) or G(open -> F \"ack accept\")"),
    LDL("LDLf formula, such as <(open; close)*>end"),
    DECLARE("Declare constraint, such as Response[open, pay]"),
    REGEX("Regular expression, such as open .* (pay | cancel)"),
    DFA("DFA in a JSON file");

    private final String description;

    Language(String description) {
        this.description = description;
    }

    static Language named(String name) {
        return Arrays.stream(values())
                .filter(language -> language.name().equalsIgnoreCase(name))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the language must be ltl, ldl, declare, regex or dfa, not " + name));
    }

    Specification compile(String text, Options options) {
        switch (this) {
            case LTL:
                return Specification.ltlf(text, options);
            case LDL:
                return Specification.ldlf(text, options);
            case DECLARE:
                return Specification.declare(text, options);
            case REGEX:
                return Specification.regex(text, options);
            default:
                return Specification.readDfa(Paths.get(text), ReadOptions.defaults(), options);
        }
    }

    /** Returns null for a blank text. */
    Specification compileIfAny(String text, Options options) {
        return text.trim().isEmpty() ? null : compile(text.trim(), options);
    }

    /** An activity as it is written in this language. */
    String spell(String activity) {
        return this == DECLARE && !activity.contains(",")
                ? activity
                : '"' + activity.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    @Override
    public String toString() {
        return description;
    }
}
