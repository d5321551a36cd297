package org.processmining.slpnnative;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A ProbDeclare model: specifications, each with a condition on its probability. */
public final class DeclareModel implements AutoCloseable {
    private final Handle handle;

    private DeclareModel(long number) {
        handle = new Handle(number, "Declare model");
    }

    /** Returns a builder with no constraints. */
    public static Builder builder() {
        return new Builder();
    }

    /** Reads a Declare or ProbDeclare file. A constraint without a probability has {@code = 1}. */
    public static DeclareModel read(Path file) {
        return read(file, ReadOptions.defaults(), Options.defaults());
    }

    /** Reads a Declare or ProbDeclare file. */
    public static DeclareModel read(Path file, ReadOptions format, Options options) {
        return new DeclareModel(Wire.readConstraints(new Call(options, format), Inputs.of(file)));
    }

    /** Reads a stream to its end, without closing it. Messages call it by the given name. */
    public static DeclareModel read(InputStream stream, String name, ReadOptions format, Options options) {
        return new DeclareModel(Wire.readConstraints(new Call(options, format), Inputs.of(stream, name)));
    }

    /** Frees the native memory, as soon as the calls that are using it have ended. */
    @Override
    public void close() {
        handle.close();
    }

    Handle handle() {
        return handle;
    }

    /** Collects constraints. Their specifications may be closed once the model is built. */
    public static final class Builder {
        private final List<Wire.ConstraintData> constraints = new ArrayList<>();

        private Builder() {}

        /** Adds the constraint that the specification's probability compares so with the given one. */
        public Builder add(Specification specification, Operator operator, double probability) {
            constraints.add(new Wire.ConstraintData(
                    specification.handle(), Objects.requireNonNull(operator, "operator"), probability));
            return this;
        }

        /** Returns the model, or throws an {@link InvalidInputException} for a probability outside 0 to 1. */
        public DeclareModel build() {
            return new DeclareModel(Wire.buildConstraints(new Call(), constraints));
        }
    }
}
