package org.processmining.slpnnative.prom.view;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.processmining.slpnnative.Bounds;
import org.processmining.slpnnative.Estimate;
import org.processmining.slpnnative.Probability;

/** How the views write numbers. */
final class Numbers {
    private static final MathContext DIGITS = new MathContext(6);

    private Numbers() {}

    static String number(double value) {
        if (value != 0 && value < 1e-4) {
            return String.format(Locale.ROOT, "%.3e", value);
        }
        return new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString();
    }

    static String number(Bounds bounds) {
        String lower = number(bounds.getLower());
        String upper = number(bounds.getUpper());
        return lower.equals(upper) ? lower : lower + " to " + upper;
    }

    /** Three digits. */
    static String brief(double value) {
        boolean isExtreme = value != 0 && (value < 1e-4 || value >= 1e6);
        return isExtreme
                ? String.format(Locale.ROOT, "%.1e", value)
                : new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
    }

    /** For probabilities that may be too small for a double. */
    static String fromLogarithm(double log10) {
        if (log10 > -300 || Double.isInfinite(log10)) {
            return number(Math.pow(10, log10));
        }
        return String.format(Locale.ROOT, "%.3fe%.0f", Math.pow(10, log10 - Math.floor(log10)), Math.floor(log10));
    }

    /** One number only if the bounds agree on all of its digits. */
    static String probability(Probability result) {
        Bounds bounds = result.getBounds();
        if (Double.isNaN(result.getLog10())) {
            return "at most " + number(bounds.getUpper());
        }
        boolean isOneNumber = result.isExact() || number(bounds.getLower()).equals(number(bounds.getUpper()));
        return isOneNumber ? fromLogarithm(result.getLog10()) : number(bounds);
    }

    static String exactness(Estimate estimate) {
        return estimate.isExact()
                ? "It is computed exactly, and not estimated."
                : "The net has too many markings for an exact value, but the true one is within these bounds.";
    }

    /** Three digits, and never rounded to 0% or 100%. */
    static String percent(double share) {
        return share >= 0.9995 && share < 1 - 1e-9 ? "99.9%" : brief(100 * share) + "%";
    }

    /** As short as it can be, for a drawing. */
    static String roughPercent(double share) {
        if (share > 0 && share < 0.001) {
            return "<0.1%";
        }
        if (share > 0.999 && share < 1) {
            return ">99.9%";
        }
        return String.format(Locale.ROOT, share < 0.01 || share > 0.99 ? "%.1f%%" : "%.0f%%", 100 * share);
    }

    /** For shares that may be too small for a double. */
    static String percentFromLogarithm(double log10) {
        return log10 > -300 || Double.isInfinite(log10) ? percent(Math.pow(10, log10)) : fromLogarithm(log10 + 2) + "%";
    }

    /** One number if three digits of the ends agree. Otherwise the ends, rounded outwards. */
    static String range(double lower, double upper) {
        if (brief(lower).equals(brief(upper))) {
            return brief(lower);
        }
        String from = brief(new BigDecimal(lower, new MathContext(3, RoundingMode.FLOOR)).doubleValue());
        return Double.isInfinite(upper)
                ? "at least " + from
                : from + " to " + brief(new BigDecimal(upper, new MathContext(3, RoundingMode.CEILING)).doubleValue());
    }

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
