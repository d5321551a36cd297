package org.processmining.slpnnative;

import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The native library's rules for the packages of ProM's plug-ins and views. This is no part of the API. */
public final class PluginSupport {
    private PluginSupport() {}

    /** Builds a net as its PNML would be read, where so many of its transitions had no weight. */
    public static Net buildGraph(NetBuilder graph, int unweighted, ReadOptions format) {
        Wire.NetWithData built = Wire.convertGraph(Call.withOnly(format), graph.unfinished(), unweighted);
        return withSpellings(new Net(built.net, built.data));
    }

    /** Returns what gives this net's delays and named events to a builder that has the same transitions. */
    public static Consumer<NetBuilder> extrasOf(Net net) {
        Wire.NetData data = net.structure();
        return builder -> {
            builder.setTiming(data.timing);
            for (int index = 0; index < data.transitions.size(); index++) {
                Wire.TransitionData own = data.transitions.get(index);
                if (own.label == null) {
                    builder.setEventNames(index, own.spellings);
                }
            }
        };
    }

    /** Returns the names of the events that are silent unless a log or a question has them. */
    public static List<String> eventNames(Net net) {
        return net.structure().transitions.stream()
                .filter(own -> own.label == null)
                .flatMap(own -> own.spellings.stream())
                .collect(Collectors.toList());
    }

    /** Returns the names that do not mark a transition as silent. */
    public static List<String> visibleNames(List<String> names) {
        return Wire.visibleNames(new Call(), names);
    }

    /** Returns the labels that ProM may have escaped, each with all its spellings, and last the one to show. */
    public static Map<String, List<String>> spellings(Collection<String> labels) {
        return Wire.spellings(new Call(), new ArrayList<>(labels));
    }

    /** Gives a net's labels those spellings, and closes the net if that takes a copy. */
    public static Net withSpellings(Net net) {
        Map<String, List<String>> spellings =
                spellings(net.getLabels().stream().filter(Objects::nonNull).collect(Collectors.toList()));
        if (spellings.isEmpty()) {
            return net;
        }
        try (Net original = net) {
            return original.withSpellings(label -> spellings.getOrDefault(label, Collections.singletonList(label)));
        }
    }

    /** Throws an {@link InvalidInputException} for a net that ProM's stochastic labelled net cannot hold. */
    public static void requireHoldable(Net net) {
        Wire.requireHoldable(new Call(), net.handle());
    }

    /** Returns by transition the choice that it makes, in words, or null unless it is a silent one that makes one. */
    public static List<String> silentChoices(Net net) {
        return Wire.silentChoices(new Call(), net.handle());
    }

    /** Returns a copy with these weights, which warns of each change that decides nothing. */
    public static Net withChangedWeights(Net net, double[] weights) {
        return new Net(Wire.withChangedWeights(new Call(), net.handle(), weights), net.structure());
    }

    /** Returns the outcomes, with the last activities if there is only one and they are quickly found. */
    public static Outcomes outcomesInDetail(Net net, Options options) {
        Call call = new Call(options);
        return Wire.outcomesInDetail(call, net.in(call));
    }

    /** Lays a net out in more and more detail. Its activities spare solving it, and may be null. */
    public static NetDrawing.Series drawSeries(Net net, Activities known, Options options) {
        return Wire.drawSeries(new Call(options), net.handle(), known);
    }

    /** Returns whether a net behaves like a log, in a few words, and the reason. A finding may be null. */
    public static Map.Entry<String, String> judge(Activities activities, Significance chance) {
        Wire.Judgement judgement = Wire.judge(new Call(), activities, chance);
        return new AbstractMap.SimpleImmutableEntry<>(judgement.words, judgement.reason);
    }

    /** Writes rows of numbers and texts as CSV. An existing file is replaced only by a complete one. */
    public static void writeTable(Path file, List<List<Object>> rows) {
        List<List<Wire.Cell>> cells =
                Lists.map(rows, row -> Lists.map(row, cell -> new Wire.Cell(cell.toString(), cell instanceof Number)));
        Wire.writeTable(new Call(), cells, Inputs.output(file));
    }

    /** How the views write numbers. */
    public static final class Numbers {
        private Numbers() {}

        private static String show(Wire.NumberStyle style, double value) {
            return Wire.showNumber(new Call(), style, value, Math.log10(value));
        }

        /** Returns six digits. */
        public static String number(double value) {
            return show(Wire.NumberStyle.SIX_DIGITS, value);
        }

        /** Returns one number if six digits of the ends agree. */
        public static String number(Bounds bounds) {
            String lower = number(bounds.getLower());
            String upper = number(bounds.getUpper());
            return lower.equals(upper) ? lower : lower + " to " + upper;
        }

        /** Returns three digits. */
        public static String brief(double value) {
            return show(Wire.NumberStyle.THREE_DIGITS, value);
        }

        /** For probabilities that may be too small for a double. */
        public static String fromLogarithm(double log10) {
            return Wire.showNumber(new Call(), Wire.NumberStyle.PROBABILITY, Math.pow(10, log10), log10);
        }

        /** Returns a share as the library's own sentences have it. */
        public static String percent(double share) {
            return show(Wire.NumberStyle.PERCENT, share);
        }

        /** Returns a share with three digits, for a table. */
        public static String finePercent(double share) {
            return show(Wire.NumberStyle.FINE_PERCENT, share);
        }

        /** The same for shares that may be too small for a double. */
        public static String percentFromLogarithm(double log10) {
            return Wire.showNumber(new Call(), Wire.NumberStyle.FINE_PERCENT, Math.pow(10, log10), log10);
        }

        /** Returns a share as short as it can be, for a drawing. */
        public static String roughPercent(double share) {
            return show(Wire.NumberStyle.ROUGH_PERCENT, share);
        }

        /** Returns seconds in a unit that suits them. */
        public static String timeSpan(double seconds) {
            return show(Wire.NumberStyle.TIME_SPAN, seconds);
        }

        /** Returns one number if three digits of the ends agree, and otherwise the ends, rounded outwards. */
        public static String range(double lower, double upper) {
            return Wire.showRange(new Call(), lower, upper);
        }
    }
}
