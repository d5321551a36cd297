package org.processmining.slpnnative;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;

/** A stochastic labelled Petri net. */
public final class Net implements AutoCloseable {
    /** Exactly one of these two is set. */
    private final Handle handle;

    private final Semantics semantics;
    private final int semanticsPlaces;
    /** By transition, or empty. A net with a structure has its spellings there. */
    private final List<List<String>> semanticsSpellings;
    /** Kept in Java, so that a result can make the net again after it is closed. Its weights do not count. */
    private final Wire.NetData structure;

    private final List<Message> warnings;
    private final List<String> labels;
    private final double[] weights;

    Net(Wire.NetReply reply, Wire.NetData structure) {
        this.handle = new Handle(reply.number, "net");
        this.semantics = null;
        this.semanticsPlaces = 0;
        this.semanticsSpellings = Collections.emptyList();
        this.structure = structure;
        this.warnings = reply.warnings;
        this.weights = reply.weights;
        this.labels = reply.labels;
    }

    private Net(Semantics semantics, int places, List<String> labels, List<List<String>> spellings) {
        this.handle = null;
        this.semantics = semantics;
        this.semanticsPlaces = places;
        this.semanticsSpellings = spellings;
        this.structure = null;
        this.warnings = Collections.emptyList();
        this.weights = null;
        this.labels = new ArrayList<>(labels);
    }

    static Net build(Wire.NetData data) {
        return new Net(
                Wire.buildNet(
                        new Call(),
                        data.places,
                        data.transitions,
                        data.finalMarkings,
                        data.endPlaces,
                        data.timing,
                        data.warnings),
                data);
    }

    private static Net read(Wire.Input input, ReadOptions format, Options options) {
        Wire.NetWithData reply = Wire.readNet(new Call(options, format), input);
        return new Net(reply.net, reply.data);
    }

    /** Returns a builder with no places and no transitions. */
    public static NetBuilder builder() {
        return new NetBuilder();
    }

    /** Returns a net that asks Java code what it can do. It holds no native memory. */
    public static Net of(Semantics semantics) {
        return of(semantics, Integer.MAX_VALUE);
    }

    /** For a semantics whose markings have the tokens of so many places first, and then anything else. */
    public static Net of(Semantics semantics, int places) {
        Arguments.notNegative(places, "places");
        return new Net(semantics, places, semantics.getLabels(), Collections.emptyList());
    }

    /** Reads PNML, {@code .slpn}, BPMN, a process tree or a directly-follows model, plain or gzipped. */
    public static Net read(Path file) {
        return read(file, ReadOptions.defaults(), Options.defaults());
    }

    /** Reads PNML, {@code .slpn}, BPMN, a process tree or a directly-follows model, plain or gzipped. */
    public static Net read(Path file, ReadOptions format, Options options) {
        return read(Inputs.of(file), format, options);
    }

    /** Reads a stream to its end, without closing it. Messages call it by the given name. */
    public static Net read(InputStream stream, String name, ReadOptions format, Options options) {
        return read(Inputs.of(stream, name), format, options);
    }

    /** Writes {@code .slpn}, unless the net has priorities, inhibitor or reset arcs, or can get stuck. */
    public void writeSlpn(Path file) {
        Wire.writeSlpn(new Call(), handle(), Inputs.output(file));
    }

    /** Writes stochastic PNML, which alone keeps waits. */
    public void writePnml(Path file) {
        Wire.writePnml(new Call(), handle(), Inputs.output(file));
    }

    /**
     * Writes stochastic PNML if the file's name ends in {@code .pnml}, and otherwise {@code .slpn}. A net from BPMN can
     * also be written as {@code .bpmn}, which gives a copy of that file with the net's probabilities.
     */
    public void write(Path file) {
        Wire.writeNet(new Call(), handle(), Inputs.output(file));
    }

    /** Draws the net as SVG, or its main paths if it has over 50 transitions. Returns what is shown, in words. */
    public String writeSvg(Path file) {
        return Wire.writeSvg(new Call(), handle(), null, Inputs.output(file));
    }

    /** The same with at most so many transitions, on the busiest paths. */
    public String writeSvg(Path file, int maxTransitions) {
        return Wire.writeSvg(new Call(), handle(), maxTransitions, Inputs.output(file));
    }

    /** Throws what {@link #write} would, but leaves the file as it is. Call it before long work. */
    public void checkWritable(Path file) {
        Wire.checkNetFile(new Call(), handle(), Inputs.output(file));
    }

    /** Returns a copy with one weight for each transition, by index. It is closed on its own. */
    public Net withWeights(double[] others) {
        return new Net(Wire.withWeights(new Call(), handle(), others), structure);
    }

    /**
     * Returns a copy with another weight for the transitions of this name: a label, a silent one's name, or {@code
     * #INDEX} from 0. It warns if that weight has no rival, and says which choice decides. It is closed on its own.
     */
    public Net withWeight(String name, double weight) {
        return new Net(Wire.withWeight(new Call(), handle(), name, weight), structure);
    }

    /**
     * Returns a copy with the mean wait before each transition in seconds, by index, and NaN for none. A case's waits
     * add up. The copy is closed on its own.
     */
    public Net withWaits(double[] seconds) {
        Wire.NetWithData reply = Wire.withWaits(new Call(), handle(), seconds);
        return new Net(reply.net, reply.data);
    }

    /**
     * Returns a copy in which the transitions of the lowest priority race, with their weights as rates per second. All
     * others take no time. The copy is closed on its own.
     */
    public Net withRates() {
        Wire.NetWithData reply = Wire.withRates(new Call(), handle());
        return new Net(reply.net, reply.data);
    }

    /** Returns a copy whose answers come with the log's own {@link LogShare}. It is closed on its own. */
    public Net withLog(EventLog log) {
        return withLog(log, Options.defaults());
    }

    /** Returns a copy whose answers come with the log's own {@link LogShare}. It is closed on its own. */
    public Net withLog(EventLog log, Options options) {
        return new Net(Wire.withLog(new Call(options), handle(), log.handle()), structure);
    }

    /**
     * Returns a copy whose labels each have several spellings. A log, trace or specification gets the first one that
     * it names itself. Everything else, such as a written file, gets the last one. The copy is closed on its own.
     *
     * @param spellingsOf gives at least one spelling for each label
     */
    public Net withSpellings(Function<String, List<String>> spellingsOf) {
        List<List<String>> spellings = new ArrayList<>();
        List<String> shown = new ArrayList<>();
        for (String label : labels) {
            List<String> own = label == null ? Collections.emptyList() : new ArrayList<>(spellingsOf.apply(label));
            spellings.add(own);
            shown.add(own.isEmpty() ? label : own.get(own.size() - 1));
        }
        if (handle == null) {
            return new Net(semantics, semanticsPlaces, shown, spellings);
        }
        List<Wire.TransitionData> transitions = new ArrayList<>();
        for (int index = 0; index < weights.length; index++) {
            Wire.TransitionData own = structure.transitions.get(index);
            transitions.add(new Wire.TransitionData(
                    shown.get(index),
                    own.label == null ? own.spellings : spellings.get(index),
                    own.silentName,
                    weights[index],
                    own.priority,
                    own.inputs,
                    own.outputs,
                    own.inhibitors,
                    own.resets,
                    own.isBarred));
        }
        return build(new Wire.NetData(
                structure.places,
                transitions,
                structure.finalMarkings,
                structure.endPlaces,
                structure.timing,
                warnings));
    }

    /** Returns the number of places. A net made from a semantics has none to tell. */
    public int getPlaceCount() {
        requireStructure();
        return structure.places.size();
    }

    /** Returns the name under which markings show each place. A net made from a semantics has none. */
    public List<String> getPlaceNames() {
        requireStructure();
        List<String> names = new ArrayList<>();
        for (Wire.PlaceData place : structure.places) {
            names.add(place.name == null ? "p" + names.size() : place.name);
        }
        return names;
    }

    /** Returns a new array with the tokens that each place starts with. A net made from a semantics has none. */
    public long[] getInitialMarking() {
        requireStructure();
        return structure.places.stream().mapToLong(place -> place.tokens).toArray();
    }

    /** Returns the transitions with their arcs. A net made from a semantics has none. */
    public List<NetTransition> getTransitions() {
        requireStructure();
        List<NetTransition> transitions = new ArrayList<>();
        for (int index = 0; index < weights.length; index++) {
            transitions.add(new NetTransition(structure.transitions.get(index), weights[index]));
        }
        return transitions;
    }

    /** Returns false for a net made from a semantics, which has no places, arcs and weights to tell. */
    public boolean hasStructure() {
        return handle != null;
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

    /** Returns the mean delay of each transition in seconds, with NaN for one that has none or none that is known. */
    public double[] getWaits() {
        return Wire.waits(new Call(), handle());
    }

    /** Returns what was assumed or ignored while reading the net. */
    public List<String> getWarnings() {
        return Lists.map(warnings, Message::toString);
    }

    /** Returns the warnings as data. */
    public List<Message> getWarningMessages() {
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

    Wire.NetData structure() {
        return structure;
    }

    /** Makes this net again, and holds none of its native memory meanwhile. */
    Supplier<Net> copier() {
        return handle == null ? () -> this : copier(structure, weights);
    }

    static Supplier<Net> copier(Wire.NetData structure, double[] weights) {
        return () -> {
            try (Net original = build(structure)) {
                return original.withWeights(weights);
            }
        };
    }

    /** This net as an argument of a call, which then answers for a semantics. */
    Wire.Behaviour in(Call call) {
        if (handle != null) {
            return new Wire.Behaviour(handle, Collections.emptyList(), Collections.emptyList(), new byte[0], 0);
        }
        call.answerWith(semantics);
        return new Wire.Behaviour(
                null,
                labels,
                semanticsSpellings,
                Objects.requireNonNull(semantics.getInitialMarking(), "the initial marking"),
                semanticsPlaces);
    }
}
