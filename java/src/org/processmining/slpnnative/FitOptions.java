package org.processmining.slpnnative;

import java.time.Duration;
import java.util.Objects;

/** How to fit weights. Immutable: each {@code with} method returns a changed copy. */
public final class FitOptions {
    private static final FitOptions DEFAULTS = new FitOptions(Objective.ALIGNED, 0, new int[0], null);

    private final Objective objective;
    private final long seed;
    private final int[] fixed;
    private final Double timeLimitSeconds;

    private FitOptions(Objective objective, long seed, int[] fixed, Double timeLimitSeconds) {
        this.objective = objective;
        this.seed = seed;
        this.fixed = fixed;
        this.timeLimitSeconds = timeLimitSeconds;
    }

    /** Returns the options that fit all weights by {@link Objective#ALIGNED}, with seed 0 and no time limit. */
    public static FitOptions defaults() {
        return DEFAULTS;
    }

    /** Sets what the weights are chosen for. */
    public FitOptions withObjective(Objective chosen) {
        return new FitOptions(Objects.requireNonNull(chosen, "the objective"), seed, fixed, timeLimitSeconds);
    }

    /** Sets the seed. The same seed gives the same weights, with any number of threads. */
    public FitOptions withSeed(long chosen) {
        return new FitOptions(objective, chosen, fixed, timeLimitSeconds);
    }

    /** Sets the transitions whose weights stay as they are, by index. So does the 0 of a false guard. */
    public FitOptions withFixed(int... transitions) {
        int[] own = transitions.clone();
        for (int transition : own) {
            if (transition < 0) {
                throw new IllegalArgumentException("there is no transition " + transition + " to hold fixed");
            }
        }
        return new FitOptions(objective, seed, own, timeLimitSeconds);
    }

    /** Sets when the search stops and takes the best weights so far. */
    public FitOptions withTimeLimit(Duration limit) {
        if (limit.isNegative()) {
            throw new IllegalArgumentException("the time limit is negative: " + limit);
        }
        return new FitOptions(objective, seed, fixed, limit.getSeconds() + limit.getNano() / 1e9);
    }

    Wire.FitReply fit(Call call, Net net, EventLog log) {
        return Wire.fit(call, net.handle(), log.handle(), objective, seed, fixed, timeLimitSeconds);
    }
}
