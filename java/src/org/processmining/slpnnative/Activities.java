package org.processmining.slpnnative;

import java.util.List;
import java.util.Optional;

/** How often each activity happens, in a log and in a net. A run that never ends is no case, and has no events. */
public final class Activities {
    private final Wire.ActivitiesReply reply;

    Activities(Wire.ActivitiesReply reply) {
        this.reply = reply;
    }

    /** Returns those of the log and of the net, starting with the one whose share of the cases is off most. */
    public List<Row> getRows() {
        return Lists.map(reply.rows, Row::new);
    }

    /** Returns the mean number of events in a case of the log. */
    public double getLogLength() {
        return reply.logLength;
    }

    /** Returns the same in the net. */
    public NetValue getNetLength() {
        return new NetValue(reply.netLength);
    }

    /** Returns how often each transition fires in a case, by index. */
    public List<NetValue> getFirings() {
        return Lists.map(reply.firings, NetValue::new);
    }

    /** Returns the probability that a run of the net ends. */
    public NetValue getEnding() {
        return new NetValue(reply.ending);
    }

    /** Returns what the ends of each of the net's values mean. */
    public Certainty getCertainty() {
        return reply.certainty;
    }

    /**
     * Returns a sentence on the plainest way in which the net is far from the log, if it is: an activity's share of the
     * cases is off by 10 points, a common activity has all but gone, or cases are half as long again on one side.
     */
    public Optional<String> getFarOffExample() {
        return Optional.ofNullable(reply.farOffExample);
    }

    /** Returns what the user should know about the net, the log and how their labels match. */
    public List<String> getWarnings() {
        return reply.warnings;
    }

    /** One activity. It is 0 on a side that does not have it. */
    public static final class Row {
        private final Wire.ActivityRowData data;

        private Row(Wire.ActivityRowData data) {
            this.data = data;
        }

        /** Returns its name. */
        public String getActivity() {
            return data.activity;
        }

        /** Returns the share of the log's cases that have it. */
        public double getLogCases() {
            return data.logCases;
        }

        /** Returns the same in the net. */
        public NetValue getNetCases() {
            return new NetValue(data.netCases);
        }

        /** Returns how often a case of the log has it, on average. */
        public double getLogEvents() {
            return data.logEvents;
        }

        /** Returns the same in the net. */
        public NetValue getNetEvents() {
            return new NetValue(data.netEvents);
        }

        @Override
        public String toString() {
            return data.activity + ": in " + data.logCases + " of the log's cases, and " + getNetCases()
                    + " of the net's";
        }
    }
}
