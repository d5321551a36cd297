package org.processmining.slpnnative;

import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The probability of a trace or of a specification. Its value shows as 0 below about 5e-324. */
public final class Probability extends Estimate {
    private final double log10;
    private final Object subject;
    private final LogShare logShare;

    Probability(Wire.ProbabilityData reply, Object subject) {
        super(reply.number, reply.warnings);
        this.log10 = reply.log10;
        this.logShare = reply.logShare;
        this.subject = subject.toString();
    }

    /** The trace must not change. */
    Probability(Wire.QuickProbability exact, List<String> trace) {
        super(new NetValue(exact.value), Collections.emptyList());
        this.log10 = exact.log10;
        this.logShare = null;
        this.subject = trace;
    }

    /**
     * Returns the decimal logarithm of the value. It does not underflow, so minus infinity is a true 0. It is NaN if
     * the bounds leave open whether the probability is 0.
     */
    public double getLog10() {
        return log10;
    }

    /** Returns the same in the log, if the net {@linkplain Net#withLog knows one} or the question was put to one. */
    public Optional<LogShare> getLogShare() {
        return Optional.ofNullable(logShare);
    }

    /** Returns the trace or the specification, as text. */
    public String getSubject() {
        return subject.toString();
    }
}
