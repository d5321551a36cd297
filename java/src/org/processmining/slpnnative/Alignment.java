package org.processmining.slpnnative;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/**
 * A trace beside the run of a net that comes nearest to it. An edit skips an event of the trace, or adds an activity
 * of the net.
 */
public final class Alignment {
    private final Wire.AlignmentData data;

    Alignment(Wire.AlignmentData data) {
        this.data = data;
    }

    /** Returns the trace's events and the run's firings, in order. The run ends in a final marking. */
    public List<Step> getSteps() {
        return Lists.map(data.steps, Step::new);
    }

    /** Returns the net's trace. */
    public List<String> getNearest() {
        return Collections.unmodifiableList(data.steps.stream()
                .filter(step -> step.activity != null && step.transition != null)
                .map(step -> step.activity)
                .collect(Collectors.toList()));
    }

    /** Returns the number of steps that skip or add. */
    public int getEdits() {
        return data.edits;
    }

    /** Returns the fewest edits that any alignment can have. It is lower only if a limit ended the search. */
    public int getLeastEdits() {
        return data.leastEdits;
    }

    /** Returns whether it is known that no alignment has fewer edits. */
    public boolean isProven() {
        return data.edits == data.leastEdits;
    }

    /** Returns false if the runs with so few edits were too many to compare, so that another may be likelier. */
    public boolean isLikeliest() {
        return data.isLikeliest;
    }

    /** Returns the events with the edits marked, as in {@code open [-check] [+approve] pay}. */
    @Override
    public String toString() {
        return data.text;
    }

    /** What happens in a step. */
    public enum Kind {
        /** The trace and the net agree. */
        MATCHED,
        /** Only the trace has this event. */
        SKIPPED,
        /** Only the net has this event. */
        ADDED,
        /** The net fires a silent transition, which is no edit. */
        SILENT
    }

    /** One step of an alignment. */
    public static final class Step {
        private final Wire.StepData data;

        private Step(Wire.StepData data) {
            this.data = data;
        }

        /** Returns what happens. */
        public Kind getKind() {
            if (data.isEdit) {
                return data.transition == null ? Kind.SKIPPED : Kind.ADDED;
            }
            return data.activity == null ? Kind.SILENT : Kind.MATCHED;
        }

        /** Returns the activity, unless the step is silent. */
        public Optional<String> getActivity() {
            return Optional.ofNullable(data.activity);
        }

        /** Returns the index of the transition that fires, unless an event is skipped. */
        public OptionalInt getTransition() {
            return data.transition == null ? OptionalInt.empty() : OptionalInt.of(data.transition);
        }
    }
}
