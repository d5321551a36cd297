package org.processmining.slpnnative;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Whether a net meets each constraint of a {@link DeclareModel}, and how far it is from meeting all. */
public final class ComplianceResult {
    private final List<Verdict> verdicts;
    private final List<Scenario> scenarios;
    private final Double distance;
    private final String notComputed;
    private final List<String> warnings;

    ComplianceResult(MessageReader reply) {
        verdicts = reply.list(() -> new Verdict(reply));
        scenarios = reply.list(() -> new Scenario(reply));
        distance = reply.optional(reply::real);
        notComputed = reply.optional(reply::text);
        warnings = reply.texts();
    }

    /** Returns whether every constraint is satisfied. */
    public boolean complies() {
        return verdicts.stream().allMatch(Verdict::isSatisfied);
    }

    /** Returns one verdict for each constraint, in the model's order. */
    public List<Verdict> getVerdicts() {
        return verdicts;
    }

    /** Returns the scenarios that occur, starting with the most likely; none if there are too many constraints. */
    public List<Scenario> getScenarios() {
        return scenarios;
    }

    /** Returns the least earth mover's cost of making the net comply, unless that is impossible or was not computed. */
    public OptionalDouble getDistance() {
        return distance == null ? OptionalDouble.empty() : OptionalDouble.of(distance);
    }

    /** Returns whether the constraints were found to contradict each other, so that no net complies. */
    public boolean isUnsatisfiable() {
        return distance == null && notComputed == null;
    }

    /** Returns the limit that kept the distance from being computed, if one did. */
    public Optional<String> getReasonNotComputed() {
        return Optional.ofNullable(notComputed);
    }

    /** Returns what the user should know, such as activities that the net does not have. */
    public List<String> getWarnings() {
        return warnings;
    }

    @Override
    public String toString() {
        String far = isUnsatisfiable() ? "undefined" : distance == null ? "not computed" : distance.toString();
        return (complies() ? "complies" : "does not comply") + ", distance " + far;
    }

    /** How the net fares on one constraint. */
    public static final class Verdict {
        private final String constraint;
        private final Operator operator;
        private final double bound;
        private final double probability;
        private final boolean satisfied;

        private Verdict(MessageReader reply) {
            constraint = reply.text();
            operator = Operator.values()[reply.integer()];
            bound = reply.real();
            probability = reply.real();
            satisfied = reply.flag();
        }

        /** Returns the text of the constraint's specification. */
        public String getConstraint() {
            return constraint;
        }

        /** Returns the constraint's comparison. */
        public Operator getOperator() {
            return operator;
        }

        /** Returns what the probability is compared with. */
        public double getBound() {
            return bound;
        }

        /** Returns the net's probability of the specification. */
        public double getProbability() {
            return probability;
        }

        /** Returns whether that meets the condition. */
        public boolean isSatisfied() {
            return satisfied;
        }

        @Override
        public String toString() {
            return constraint + " " + operator.getSymbol() + " " + bound + (satisfied ? " holds: " : " fails: ")
                    + probability;
        }
    }

    /** A choice, for each constraint, of whether a trace satisfies it. */
    public static final class Scenario {
        private final List<Boolean> holds;
        private final double probability;

        private Scenario(MessageReader reply) {
            holds = reply.list(reply::flag);
            probability = reply.real();
        }

        /** Returns whether each constraint's specification holds, in the model's order. */
        public List<Boolean> getHolds() {
            return holds;
        }

        /** Returns the net's probability of a trace like that. */
        public double getProbability() {
            return probability;
        }

        @Override
        public String toString() {
            return holds + ": " + probability;
        }
    }
}
