package org.processmining.slpnnative;

import java.nio.file.Path;
import java.util.Objects;

/** A set of traces. A syntax error is an {@link InvalidInputException} with the column. */
public final class Specification implements AutoCloseable {
    /** Exactly one of these two is set. */
    private final Handle handle;

    private final Automaton<?> automaton;
    private final String text;

    Specification(Wire.SpecificationReply reply) {
        handle = new Handle(reply.number, "specification");
        automaton = null;
        text = reply.text;
    }

    private Specification(Automaton<?> automaton) {
        this.handle = null;
        this.automaton = Objects.requireNonNull(automaton, "automaton");
        this.text = "automaton";
    }

    /** Returns the traces that satisfy an LTLf formula, such as {@code G(open -> F "ack accept")}. */
    public static Specification ltlf(String formula) {
        return ltlf(formula, Options.defaults());
    }

    /** Returns the traces that satisfy an LTLf formula. */
    public static Specification ltlf(String formula, Options options) {
        return compile(Wire.Syntax.LTLF, formula, options);
    }

    /** Returns the traces that satisfy an LDLf formula, such as {@code <(open; close)*>end}. */
    public static Specification ldlf(String formula) {
        return ldlf(formula, Options.defaults());
    }

    /** Returns the traces that satisfy an LDLf formula. */
    public static Specification ldlf(String formula, Options options) {
        return compile(Wire.Syntax.LDLF, formula, options);
    }

    /** Returns the traces that a regular expression matches as a whole, such as {@code open .* pay}. */
    public static Specification regex(String expression) {
        return regex(expression, Options.defaults());
    }

    /** Returns the traces that a regular expression matches as a whole. */
    public static Specification regex(String expression, Options options) {
        return compile(Wire.Syntax.REGEX, expression, options);
    }

    /** Returns the traces that satisfy a Declare constraint, such as {@code Response[open, pay]}. */
    public static Specification declare(String constraint) {
        return declare(constraint, Options.defaults());
    }

    /** Returns the traces that satisfy a Declare constraint. */
    public static Specification declare(String constraint, Options options) {
        return compile(Wire.Syntax.DECLARE, constraint, options);
    }

    /** Returns a builder for a DFA that starts in this state. */
    public static DfaBuilder dfa(int initialState) {
        return new DfaBuilder(initialState);
    }

    /** Reads a DFA from JSON. */
    public static Specification readDfa(Path file) {
        return readDfa(file, ReadOptions.defaults(), Options.defaults());
    }

    /** Reads a DFA from JSON. */
    public static Specification readDfa(Path file, ReadOptions format, Options options) {
        return new Specification(Wire.readDfa(new Call(options, format), Inputs.of(file)));
    }

    /**
     * Returns the traces that Java code accepts. It holds no native memory, and cannot be in a {@link
     * DeclareModel}.
     */
    public static Specification of(Automaton<?> automaton) {
        return new Specification(automaton);
    }

    private static Specification compile(Wire.Syntax syntax, String text, Options options) {
        return new Specification(Wire.compile(new Call(options), syntax, text));
    }

    /** Frees the native memory, as soon as the calls that are using it have ended. */
    @Override
    public void close() {
        if (handle != null) {
            handle.close();
        }
    }

    /** Returns the text that the specification was made from. */
    @Override
    public String toString() {
        return text;
    }

    String among(Specification given) {
        return text + ", given " + given;
    }

    Handle handle() {
        if (handle == null) {
            throw new IllegalArgumentException(
                    "a constraint or a condition needs a formula or a DFA, not an Automaton in Java");
        }
        return handle;
    }

    /** This specification as an argument of a call, which then answers for an automaton. */
    Wire.Acceptor in(Call call) {
        if (automaton != null) {
            call.answerWith(automaton);
        }
        return new Wire.Acceptor(handle);
    }
}
