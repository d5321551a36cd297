package org.processmining.slpnnative;

import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

/**
 * One net and one log, to be evaluated under many weight vectors.
 *
 * <p>The log is not sent again and the markings are not explored again, except when a weight becomes
 * or stops being 0. Evaluations take turns, so prepare one of these for each thread that optimises.
 *
 * @see Slpn#prepareConformance
 */
public final class PreparedConformance implements AutoCloseable {
    private final Handle handle;
    private final VariantTable variants;
    private final Wire.NetData structure;
    private final Options options;
    private final ReentrantLock turn = new ReentrantLock();

    PreparedConformance(Net net, EventLog log, Options options) {
        this.handle = new Handle(Wire.prepare(new Call(options), net.handle(), log.handle()), "prepared conformance");
        this.variants = log.variants();
        this.structure = net.structure();
        this.options = options;
    }

    /** Returns uEMSC under one weight for each transition, by index. */
    public Bounds uemsc(double[] weights) {
        return inTurn(call -> Wire.preparedUemsc(call, handle, weights));
    }

    /** Returns all measures and variants under one weight for each transition, by index. */
    public ConformanceResult conformance(double[] weights) {
        return new ConformanceResult(
                inTurn(call -> Wire.preparedConformance(call, handle, weights)),
                variants,
                Net.copier(structure, weights.clone()));
    }

    /** Returns uEMSC with its derivative by the logarithm of each weight. A net that only has bounds is refused. */
    public Sensitivity uemscGradient(double[] weights) {
        return inTurn(call -> Wire.preparedGradient(call, handle, weights));
    }

    /** Returns uEMSC under each of many weight vectors, several times as fast as one by one. */
    public List<Bounds> uemscOfEach(List<double[]> vectors) {
        return inTurn(call -> Wire.preparedUemscOfEach(call, handle, vectors));
    }

    /** Frees the native memory, as soon as a running evaluation has ended. */
    @Override
    public void close() {
        handle.close();
    }

    private <T> T inTurn(Function<Call, T> evaluation) {
        if (turn.isHeldByCurrentThread()) {
            throw new IllegalStateException("a callback of an evaluation cannot start another on the same object");
        }
        try {
            turn.lockInterruptibly();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancelledException();
        }
        try {
            return evaluation.apply(new Call(options));
        } finally {
            turn.unlock();
        }
    }
}
