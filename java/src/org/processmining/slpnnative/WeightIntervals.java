package org.processmining.slpnnative;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The intervals in which a net's weights lie. Immutable: each {@code with} method returns a changed copy. */
public final class WeightIntervals {
    private final double relativeError;
    private final List<Wire.WeightInterval> given;

    private WeightIntervals(double relativeError, List<Wire.WeightInterval> given) {
        this.relativeError = relativeError;
        this.given = given;
    }

    /** Returns intervals by which each weight may be off by this part of itself: 0.2 for 20%, or 0 for not at all. */
    public static WeightIntervals relative(double error) {
        return new WeightIntervals(error, Collections.emptyList());
    }

    /** Sets one transition's interval, which may touch 0 only if it is 0 alone. An analysis checks it. */
    public WeightIntervals with(int transition, double lower, double upper) {
        Arguments.notNegative(transition, "transition");
        List<Wire.WeightInterval> more = new ArrayList<>(given);
        more.add(new Wire.WeightInterval(transition, lower, upper));
        return new WeightIntervals(relativeError, more);
    }

    /** Sets the intervals of a file, whose rows are a transition of this net, a lower and an upper weight. */
    public WeightIntervals withFile(Net net, Path file) {
        List<Wire.WeightInterval> all = new ArrayList<>();
        Call call = new Call(Options.defaults(), ReadOptions.defaults());
        for (Bounds interval : Wire.readIntervals(call, of(net), Inputs.of(file))) {
            all.add(new Wire.WeightInterval(all.size(), interval.getLower(), interval.getUpper()));
        }
        return new WeightIntervals(relativeError, all);
    }

    Wire.UncertainNet of(Net net) {
        return new Wire.UncertainNet(net.handle(), relativeError, given);
    }
}
