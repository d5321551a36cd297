package org.processmining.slpnnative;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Earth movers' stochastic conformance of a first side, which is a net or a log, and a second, which is a log. */
public final class EmscResult {
    private final Wire.EmscReply reply;

    EmscResult(Wire.EmscReply reply) {
        this.reply = reply;
    }

    /** Returns the exact value, the lower bound, or the middle of a confidence interval. */
    public double getValue() {
        return reply.value;
    }

    /** Returns the lower end. */
    public double getLower() {
        return reply.lower;
    }

    /** Returns the upper end. Between logs both ends are the value, unless a limit left wide bounds. */
    public double getUpper() {
        return reply.upper;
    }

    /** Returns whether the ends are true bounds. If not, they are a 99% confidence interval. */
    public boolean isCertain() {
        return reply.isCertain;
    }

    /** Returns the moves that cost the most. For a net they are those of its likeliest traces, or of a sample. */
    public List<Move> getMoves() {
        return Lists.map(reply.moves, data -> new Move(data, reply.names));
    }

    /** Returns the activities behind the cost of all moves, from the costliest down. */
    public List<ActivityCost> getActivities() {
        return Lists.map(reply.activities, ActivityCost::new);
    }

    /** Returns what the user should know about the inputs and how their labels match. */
    public List<String> getWarnings() {
        return reply.warnings;
    }

    @Override
    public String toString() {
        return "EMSC: " + new Bounds(reply.lower, reply.upper) + (reply.isCertain ? "" : ", with 99% confidence");
    }

    /** Mass that is moved between a trace of the first side and one of the second. */
    public static final class Move {
        private final Wire.TraceMoveData data;
        private final List<String> names;

        private Move(Wire.TraceMoveData data, List<String> names) {
            this.data = data;
            this.names = names;
        }

        /** Returns how much. Times the distance, that is what the move takes off EMSC. */
        public double getMass() {
            return data.mass;
        }

        /** Returns the edits between the traces, over the longer length. */
        public double getDistance() {
            return data.distance;
        }

        /** Returns the first trace, with a gap wherever only the second has an event. */
        public List<Optional<String>> getFirst() {
            return named(data.first);
        }

        /** Returns the second trace, position by position beside the first. */
        public List<Optional<String>> getSecond() {
            return named(data.second);
        }

        private List<Optional<String>> named(int[] ids) {
            return Collections.unmodifiableList(Arrays.stream(ids)
                    .mapToObj(id -> id == 0 ? Optional.<String>empty() : Optional.of(names.get(id - 1)))
                    .collect(Collectors.toList()));
        }

        /** Returns both with their differences marked, as in {@code open [-check] [+approve] [pay -> cancel]}. */
        @Override
        public String toString() {
            return data.text;
        }
    }

    /** What the edits of one activity take off EMSC. Replacing one activity by another counts half for each. */
    public static final class ActivityCost {
        private final Wire.ActivityCostData data;

        private ActivityCost(Wire.ActivityCostData data) {
            this.data = data;
        }

        /** Returns its name. */
        public String getActivity() {
            return data.activity;
        }

        /** Returns the cost of its events that only the first side has. */
        public double getInFirst() {
            return data.inFirst;
        }

        /** Returns the cost of its events that only the second side has. */
        public double getInSecond() {
            return data.inSecond;
        }
    }
}
