package org.processmining.slpnnative;

/** What became of the random runs that were drawn. */
public class SampleSummary extends SampleSummaryFields {
    SampleSummary(MessageReader in) {
        super(in);
    }

    SampleSummary(SampleSummary other) {
        super(other);
    }
}
