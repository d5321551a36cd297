package org.processmining.slpnnative;

import java.util.List;
import java.util.Optional;

/** A log beside a net's nearest traces. */
public final class Alignments {
    private final Wire.AlignmentsReply reply;

    Alignments(Wire.AlignmentsReply reply) {
        this.reply = reply;
    }

    /** Returns each variant's alignment in the log's order, unless a limit kept any from being found. */
    public List<Optional<Alignment>> getVariants() {
        return Lists.map(reply.variants, data -> Optional.ofNullable(data).map(Alignment::new));
    }

    /**
     * Returns the fewest edits a case, as a mean over the aligned cases. The upper end is that of the alignments
     * here, and the ends are equal if each is proven to have the fewest.
     */
    public Bounds getEdits() {
        return Bounds.of(reply.edits);
    }

    /** Returns the activities that have edits, starting with the one that has the most. */
    public List<ActivityEdits> getActivities() {
        return Lists.map(reply.activities, ActivityEdits::new);
    }

    /** Returns the log's mass on the variants without an alignment. */
    public double getUnaligned() {
        return reply.unaligned;
    }

    /** Returns what the user should know, such as that a limit has left some alignments unproven. */
    public List<String> getWarnings() {
        return reply.warnings;
    }

    /** The edits of one activity, as means over the aligned cases. */
    public static final class ActivityEdits {
        private final Wire.ActivityEditsData data;

        private ActivityEdits(Wire.ActivityEditsData data) {
            this.data = data;
        }

        /** Returns its name. */
        public String getActivity() {
            return data.activity;
        }

        /** Returns the events that the log has and the nearest traces do not. */
        public double getSkipped() {
            return data.skipped;
        }

        /** Returns the events that the nearest traces have and the log does not. */
        public double getAdded() {
            return data.added;
        }

        @Override
        public String toString() {
            return data.activity + ": " + data.skipped + " skipped, " + data.added + " added";
        }
    }
}
