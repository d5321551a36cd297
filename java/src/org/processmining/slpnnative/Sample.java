package org.processmining.slpnnative;

import java.util.AbstractList;
import java.util.List;

/** A log of random runs. It holds no native memory. */
public final class Sample extends SampleSummary {
    private final VariantTable variants;
    private final int[] order;

    Sample(Wire.SampleReply reply) {
        super(reply.summary);
        variants = new VariantTable(reply.data);
        order = reply.order;
    }

    /** Returns the trace of each run that ended, in the order of drawing. */
    public List<List<String>> getTraces() {
        return new AbstractList<List<String>>() {
            @Override
            public List<String> get(int run) {
                return variants.trace(order[run]);
            }

            @Override
            public int size() {
                return order.length;
            }
        };
    }

    /** Returns the traces as a log, which the caller closes. */
    public EventLog openLog() {
        return EventLog.build(variants.data());
    }
}
