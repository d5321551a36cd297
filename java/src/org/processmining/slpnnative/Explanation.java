package org.processmining.slpnnative;

import java.util.List;
import java.util.Optional;

/** How a trace fares in a net. */
public final class Explanation {
    private final Wire.ExplanationReply reply;

    Explanation(Wire.ExplanationReply reply) {
        this.reply = reply;
    }

    /** Returns the length of the longest prefix that a finished run starts with. */
    public int getMatched() {
        return reply.matched;
    }

    /** Returns the activities that follow that prefix in such runs, in alphabetical order. */
    public List<String> getAllowed() {
        return reply.possible;
    }

    /** Returns whether such a run ends after that prefix. */
    public boolean canEnd() {
        return reply.canEnd;
    }

    /** Returns where the trace leaves the net, if its probability is 0. */
    public Optional<Departure> getDeparture() {
        return Optional.ofNullable(reply.departure).map(Departure::new);
    }

    /** Returns a run with the trace if there is one, unless a limit is in the way. */
    public Optional<Run> getRun() {
        return Optional.ofNullable(reply.run).map(Run::new);
    }

    /** Returns the trace beside the net's nearest one, unless no run ends or a limit is in the way. */
    public Optional<Alignment> getAlignment() {
        return Optional.ofNullable(reply.alignment).map(Alignment::new);
    }

    /** Returns what the user should know, such as activities that the net does not have. */
    public List<String> getWarnings() {
        return reply.warnings;
    }

    /** A firing sequence from the initial marking to a final one. */
    public static final class Run {
        private final Wire.RunData data;

        private Run(Wire.RunData data) {
            this.data = data;
        }

        /** Returns a new array with the index of each transition that fires, silent ones included. */
        public int[] getTransitions() {
            return data.transitions.clone();
        }

        /** Returns a new array with each firing's share of the weight that was enabled. */
        public double[] getStepProbabilities() {
            return data.probabilities.clone();
        }

        /** Returns the product of those. It shows as 0 below about 5e-324. */
        public double getProbability() {
            return data.probability;
        }

        /** Returns its decimal logarithm, which does not underflow. */
        public double getLog10() {
            return data.log10;
        }

        /** Returns false if the runs with this trace were too many to compare, so that another may be likelier. */
        public boolean isLikeliest() {
            return data.isLikeliest;
        }
    }
}
