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
    private final boolean decided;

    ComplianceResult(Wire.ComplianceReply reply) {
        verdicts = Lists.map(reply.verdicts, Verdict::new);
        scenarios = Lists.map(reply.scenarios, Scenario::new);
        distance = reply.distance;
        notComputed = reply.reasonNotComputed;
        warnings = reply.warnings;
        decided = reply.isDecided;
    }

    /** Returns whether every constraint is known to be satisfied. */
    public boolean complies() {
        return verdicts.stream().allMatch(Verdict::isSatisfied);
    }

    /** Returns whether it is known if the net complies. Only bounds can leave that open. */
    public boolean isDecided() {
        return decided;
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
        String verdict = decided ? "does not comply" : "undecided";
        return (complies() ? "complies" : verdict) + ", distance " + distanceText();
    }

    private String distanceText() {
        if (distance != null) {
            return distance.toString();
        }
        return isUnsatisfiable() ? "undefined" : "not computed";
    }

    /** How the net fares on one constraint. */
    public static final class Verdict {
        private final Wire.VerdictData data;

        private Verdict(Wire.VerdictData data) {
            this.data = data;
        }

        /** Returns the text of the constraint's specification. */
        public String getConstraint() {
            return data.constraint;
        }

        /** Returns the constraint's comparison. */
        public Operator getOperator() {
            return data.operator;
        }

        /** Returns what the probability is compared with. */
        public double getBound() {
            return data.bound;
        }

        /** Returns the net's probability of the specification, or its lower bound. */
        public double getProbability() {
            return data.probability.lower;
        }

        /** Returns whether that is known to meet the condition. */
        public boolean isSatisfied() {
            return data.isSatisfied;
        }

        /** Returns false if some probabilities within the bounds meet the condition and others do not. */
        public boolean isDecided() {
            return data.isDecided;
        }

        /** Returns the bounds on the probability. */
        public Bounds getBounds() {
            return Bounds.of(data.probability);
        }

        /** Returns false if the net has so many markings that some mass was dropped. */
        public boolean isExact() {
            return data.isExact;
        }

        @Override
        public String toString() {
            return data.constraint + " " + data.operator.getSymbol() + " " + data.bound + " " + status() + ": "
                    + getBounds();
        }

        private String status() {
            if (isSatisfied()) {
                return "holds";
            }
            return isDecided() ? "fails" : "is undecided";
        }
    }

    /** A choice, for each constraint, of whether a trace satisfies it. */
    public static final class Scenario {
        private final List<Boolean> holds;
        private final double probability;

        private Scenario(Wire.ScenarioData data) {
            holds = data.holds;
            probability = data.probability;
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
