package org.processmining.slpnnative;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** A stochastic labelled Petri net. */
public final class Net implements AutoCloseable {
    /** Exactly one of these two is set. */
    private final Handle handle;

    private final Semantics semantics;
    private final int places;
    private final List<String> warnings;
    private final List<String> labels = new ArrayList<>();
    private final double[] weights;

    Net(MessageReader reply) {
        handle = new Handle(reply, "net");
        semantics = null;
        places = reply.integer();
        warnings = reply.texts();
        weights = new double[reply.integer()];
        for (int transition = 0; transition < weights.length; transition++) {
            labels.add(reply.optional(reply::text));
            weights[transition] = reply.real();
        }
    }

    private Net(Semantics semantics) {
        this.handle = null;
        this.semantics = semantics;
        this.places = 0;
        this.warnings = Collections.emptyList();
        this.weights = null;
        labels.addAll(semantics.getLabels());
    }

    /** Returns a builder with no places and no transitions. */
    public static NetBuilder builder() {
        return new NetBuilder();
    }

    /** Returns a net that asks Java code what it can do. It holds no native memory. */
    public static Net of(Semantics semantics) {
        return new Net(semantics);
    }

    /** Reads PNML or {@code .slpn}, plain or gzipped. */
    public static Net read(Path file) {
        return read(file, ReadOptions.defaults(), Options.defaults());
    }

    /** Reads PNML or {@code .slpn}, plain or gzipped. */
    public static Net read(Path file, ReadOptions format, Options options) {
        return new Net(Inputs.reading("read-net", file, format, options).send());
    }

    /** Reads a stream to its end, without closing it. Messages call it by the given name. */
    public static Net read(InputStream stream, String name, ReadOptions format, Options options) {
        return new Net(Inputs.reading("read-net", stream, name, format, options).send());
    }

    /** Writes {@code .slpn}, unless the net has priorities, or inhibitor or reset arcs. */
    public void writeSlpn(Path file) {
        Call call = new Call("write-net").add(handle());
        call.request().text(Inputs.nameOf(file));
        call.send();
    }

    /** Returns the number of places. A net made from a semantics has none to tell. */
    public int getPlaceCount() {
        requireStructure();
        return places;
    }

    /** Returns the label of each transition, with null for a silent one. */
    public List<String> getLabels() {
        return Collections.unmodifiableList(labels);
    }

    /** Returns a new array with the weight of each transition. A net made from a semantics has none. */
    public double[] getWeights() {
        requireStructure();
        return weights.clone();
    }

    /** Returns what was assumed or ignored while reading the net. */
    public List<String> getWarnings() {
        return warnings;
    }

    /** Frees the native memory, as soon as the calls that are using it have ended. */
    @Override
    public void close() {
        if (handle != null) {
            handle.close();
        }
    }

    private void requireStructure() {
        if (handle == null) {
            throw new UnsupportedOperationException("a net made from a Semantics has no places and weights of its own");
        }
    }

    Handle handle() {
        requireStructure();
        return handle;
    }

    /** Starts a call whose first argument is this net. */
    Call call(String operation, Options options) {
        Call call = new Call(operation, options);
        MessageWriter request = call.request().flag(handle != null);
        if (handle != null) {
            return call.add(handle);
        }
        request.list(labels, request::optionalText)
                .blob(Objects.requireNonNull(semantics.getInitialMarking(), "the initial marking"));
        call.respondTo(
                "moves",
                (question, answer) -> answer.<Semantics.Move>list(
                        Objects.requireNonNull(semantics.getMoves(question.blob()), "the moves of a marking"),
                        move -> move.writeTo(answer)));
        return call;
    }
}
