package org.processmining.slpnnative;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** Collects places and transitions for a {@link Net}. Both are numbered from 0 as they are added. */
public final class NetBuilder {
    private final List<Wire.PlaceData> places = new ArrayList<>();
    private final List<Transition> transitions = new ArrayList<>();

    private final List<Message> warnings = new ArrayList<>();

    private final List<List<Wire.ArcData>> finalMarkings = new ArrayList<>();
    private Boolean isRace;
    private String timeUnit;
    /** That of a finished net with the same transitions, or null. */
    private Wire.TimingData timing;

    NetBuilder() {}

    /** Adds a place with its initial tokens and returns its index. Place 3 is named {@code p3}. */
    public int addPlace(long tokens) {
        return place(null, tokens);
    }

    /** Adds a place with the name under which markings show it, and returns its index. */
    public int addPlace(String name, long tokens) {
        return place(Objects.requireNonNull(name, "name"), tokens);
    }

    private int place(String name, long tokens) {
        places.add(new Wire.PlaceData(name, Arguments.notNegative(tokens, "the tokens in place " + places.size())));
        return places.size() - 1;
    }

    /** Adds a transition that shows an activity. A timed transition's weight is its rate. */
    public Transition addTransition(String label, double weight) {
        return add(Objects.requireNonNull(label, "label"), null, weight);
    }

    /** Adds a transition that shows nothing. */
    public Transition addSilentTransition(double weight) {
        return add(null, null, weight);
    }

    /** Adds a transition that shows nothing, with the name that it has in PNML. */
    public Transition addSilentTransition(String name, double weight) {
        return add(null, name, weight);
    }

    /**
     * Declares a final marking, with a place for each of its tokens. A case then ends only in such a marking, and may
     * end there even if it could go on. Without any, a case ends wherever nothing is enabled.
     */
    public NetBuilder addFinalMarking(int... tokens) {
        SortedMap<Integer, Long> counts = new TreeMap<>();
        for (int place : tokens) {
            Arguments.notNegative(place, "a final marking's place");
            counts.merge(place, 1L, Long::sum);
        }
        finalMarkings.add(
                Lists.map(new ArrayList<>(counts.keySet()), place -> new Wire.ArcData(place, counts.get(place))));
        return this;
    }

    /** Sets the policy for {@link Transition#timed timed} transitions: they race, or are preselected by weight. */
    public NetBuilder race(boolean races) {
        isRace = races;
        return this;
    }

    /** Sets the unit of the {@link Transition#timed delays}, by ProM's name, such as {@code minutes}. */
    public NetBuilder timeUnit(String unit) {
        timeUnit = Objects.requireNonNull(unit, "unit");
        return this;
    }

    /** The names under which a silent transition is an event of its model. */
    void setEventNames(int transition, List<String> names) {
        transitions.get(transition).eventNames = names;
    }

    void setTiming(Wire.TimingData finished) {
        timing = finished;
    }

    /** Adds something that was assumed about the net. Every result on it will say so. */
    public NetBuilder addWarning(String warning) {
        return addWarningMessage(Message.of(Objects.requireNonNull(warning, "warning")));
    }

    /** The same for a warning that another result has given. */
    public NetBuilder addWarningMessage(Message warning) {
        warnings.add(Objects.requireNonNull(warning, "warning"));
        return this;
    }

    private Transition add(String label, String silentName, double weight) {
        Transition transition = new Transition(transitions.size(), label, silentName, weight);
        transitions.add(transition);
        return transition;
    }

    /** Returns the net, or throws an {@link InvalidInputException} that names the transition at fault. */
    public Net build() {
        boolean isPlain = finalMarkings.isEmpty() && transitions.stream().allMatch(own -> own.distribution == null);
        return isPlain ? Net.build(data(timing)) : build(ReadOptions.defaults());
    }

    /** Builds the net as a PNML file with the same content is read under these options. */
    public Net build(ReadOptions format) {
        Wire.NetWithData built = Wire.finishNet(Call.withOnly(format), unfinished());
        return new Net(built.net, built.data);
    }

    Wire.NetData unfinished() {
        return data(new Wire.TimingData(Lists.map(transitions, own -> own.distribution), isRace, timeUnit, false));
    }

    private Wire.NetData data(Wire.TimingData delays) {
        return new Wire.NetData(
                new ArrayList<>(places),
                Lists.map(transitions, Transition::data),
                new ArrayList<>(finalMarkings),
                null,
                delays,
                new ArrayList<>(warnings));
    }

    /** A transition that is still getting its arcs. Arcs to one place add up. */
    public static final class Transition {
        private final int index;
        private final String label;
        private final String silentName;
        private List<String> eventNames = Collections.emptyList();
        private final double weight;
        private final List<Wire.ArcData> inputs = new ArrayList<>();
        private final List<Wire.ArcData> outputs = new ArrayList<>();
        private final List<Wire.ArcData> inhibitors = new ArrayList<>();
        private final List<Wire.ArcData> resets = new ArrayList<>();
        private int priority;
        private Wire.DistributionData distribution;

        private Transition(int index, String label, String silentName, double weight) {
            this.index = index;
            this.label = label;
            this.silentName = silentName;
            this.weight = weight;
        }

        /** Sets the priority, which is 0 at first. Immediate transitions have 1 and timed ones 0. */
        public Transition priority(int level) {
            priority = level;
            return this;
        }

        /** Gives it a delay, with ProM's name and parameters, such as {@code EXPONENTIAL} and the mean. */
        public Transition timed(String type, double... parameters) {
            distribution = new Wire.DistributionData(Objects.requireNonNull(type, "type"), parameters.clone());
            return this;
        }

        /** Adds arcs that take one token from each of these places. */
        public Transition from(int... places) {
            for (int place : places) {
                input(place, 1);
            }
            return this;
        }

        /** Adds arcs that put one token into each of these places. */
        public Transition to(int... places) {
            for (int place : places) {
                output(place, 1);
            }
            return this;
        }

        /** Adds an arc that takes tokens from a place. */
        public Transition input(int place, int tokens) {
            return arc(inputs, place, tokens);
        }

        /** Adds an arc that puts tokens into a place. */
        public Transition output(int place, int tokens) {
            return arc(outputs, place, tokens);
        }

        /** Adds an arc that blocks the transition while a place has this many tokens or more. */
        public Transition inhibitor(int place, int tokens) {
            return arc(inhibitors, place, tokens);
        }

        /** Adds an arc that empties a place, after inputs are taken and before outputs are put. */
        public Transition reset(int place) {
            return arc(resets, place, 1);
        }

        private Transition arc(List<Wire.ArcData> arcs, int place, int tokens) {
            if (place < 0 || tokens < 0) {
                throw new InvalidInputException(
                        "transition " + index + " has an arc of weight " + tokens + " with place " + place);
            }
            arcs.add(new Wire.ArcData(place, tokens));
            return this;
        }

        private Wire.TransitionData data() {
            return new Wire.TransitionData(
                    label,
                    label == null ? eventNames : Collections.emptyList(),
                    silentName,
                    weight,
                    priority,
                    new ArrayList<>(inputs),
                    new ArrayList<>(outputs),
                    new ArrayList<>(inhibitors),
                    new ArrayList<>(resets),
                    false);
        }
    }
}
