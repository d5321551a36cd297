package org.processmining.slpnnative;

/**
 * A value with its derivative by the natural logarithm of each transition's weight. Raising a weight
 * by 1% changes the value by about a hundredth of its derivative.
 */
public final class Sensitivity {
    private final Wire.SensitivityReply reply;

    Sensitivity(Wire.SensitivityReply reply) {
        this.reply = reply;
    }

    /** Returns the value, which is exact. */
    public double getValue() {
        return reply.value;
    }

    /** Returns a new array with the derivatives, by transition. They show as 0 below about 5e-324. */
    public double[] getDerivatives() {
        return reply.derivatives.clone();
    }

    /** Returns a new array with the derivatives over the value, which do not underflow with it. */
    public double[] getRelativeDerivatives() {
        return reply.relative.clone();
    }
}
