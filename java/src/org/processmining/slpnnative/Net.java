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
    private final List<String> labels;
    private final double[] weights;

    Net(Wire.NetReply reply) {
        handle = new Handle(reply.number, "net");
        semantics = null;
        places = reply.places;
        warnings = reply.warnings;
        weights = reply.weights;
        labels = reply.labels;
    }

    private Net(Semantics semantics) {
        this.handle = null;
        this.semantics = semantics;
        this.places = 0;
        this.warnings = Collections.emptyList();
        this.weights = null;
        this.labels = new ArrayList<>(semantics.getLabels());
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
        return new Net(Wire.readNet(new Call(options, format), Inputs.of(file)));
    }

    /** Reads a stream to its end, without closing it. Messages call it by the given name. */
    public static Net read(InputStream stream, String name, ReadOptions format, Options options) {
        return new Net(Wire.readNet(new Call(options, format), Inputs.of(stream, name)));
    }

    /** Writes {@code .slpn}, unless the net has priorities, or inhibitor or reset arcs. */
    public void writeSlpn(Path file) {
        Wire.writeSlpn(new Call(), handle(), Inputs.output(file));
    }

    /** Writes stochastic PNML if the file's name ends in {@code .pnml}, and otherwise {@code .slpn}. */
    public void write(Path file) {
        Wire.writeNet(new Call(), handle(), Inputs.output(file));
    }

    /** Throws what {@link #write} would, but leaves the file as it is. Call it before long work. */
    public void checkWritable(Path file) {
        Wire.checkNetFile(new Call(), handle(), Inputs.output(file));
    }

    /** Returns a copy with one weight for each transition, by index. It is closed on its own. */
    public Net withWeights(double[] others) {
        return new Net(Wire.withWeights(new Call(), handle(), others));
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

    /** This net as an argument of a call, which then answers for a semantics. */
    Wire.Behaviour in(Call call) {
        if (handle != null) {
            return new Wire.Behaviour(handle, Collections.emptyList(), new byte[0]);
        }
        call.answerWith(semantics);
        return new Wire.Behaviour(
                null, labels, Objects.requireNonNull(semantics.getInitialMarking(), "the initial marking"));
    }
}
