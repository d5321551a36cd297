package org.processmining.slpnnative;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** The analyses of the jar's command line. */
final class Commands {
    static final String HELP = "\n"
            + "  --test N\n"
            + "      Also say whether chance explains the value, from so many drawn or shuffled logs\n"
            + "  --cases N[,M]\n"
            + "      For --test, the number of cases of a .slang\n"
            + "  --seed N\n"
            + "      The same seed gives the same result\n"
            + "  --width NUMBER\n"
            + "      For emsc, how wide the interval for a net may be\n"
            + "  --max-firings N\n"
            + "      For emsc, cut a random run that has not ended after so many firings\n"
            + "  --objective NAME\n"
            + "      For fit: aligned for a net that you will ask questions, or uemsc, likelihood or emsc\n"
            + "  --output FILE\n"
            + "      For fit, the net to write";
    private static final int SHOWN_ROWS = 5;

    private final String first;
    private final String log;
    private final Options options;
    private final Runnable analysis;
    private final List<String> warnings = new ArrayList<>();

    /** Throws an {@link IllegalArgumentException} for bad usage. */
    Commands(CommandLine line) {
        List<String> words = new ArrayList<>(line.files());
        String command = words.size() == 3 ? words.remove(0) : "uemsc";
        if (words.size() != 2) {
            throw new IllegalArgumentException("give a net and a log");
        }
        first = words.get(0);
        log = words.get(1);
        options = line.options();
        long seed = line.take("seed", Long::parseUnsignedLong).orElse(0L);
        switch (command) {
            case "uemsc":
                Optional<TestOptions> drawing = testing(line, seed);
                analysis = () -> uemsc(drawing);
                break;
            case "emsc":
                EmscOptions usual = EmscOptions.defaults().withSeed(seed).withMoves(SHOWN_ROWS);
                EmscOptions wide = line.take("width", Double::valueOf)
                        .map(usual::withWidth)
                        .orElse(usual);
                EmscOptions asked = line.take("max-firings", Long::valueOf)
                        .map(wide::withMaxFirings)
                        .orElse(wide);
                Optional<TestOptions> shuffling = testing(line, seed);
                analysis = () -> emsc(asked, shuffling);
                break;
            case "fit":
                Objective objective = line.take("objective", name -> Objective.valueOf(name.toUpperCase(Locale.ROOT)))
                        .orElse(Objective.ALIGNED);
                Path output = line.take("output", Paths::get)
                        .orElseThrow(() -> new IllegalArgumentException("fit needs --output FILE"));
                analysis =
                        () -> fit(FitOptions.defaults().withObjective(objective).withSeed(seed), output);
                break;
            default:
                throw new IllegalArgumentException("there is no command " + command + "; the slpn program has more");
        }
        line.requireAllTaken(command);
    }

    void run() {
        analysis.run();
        warnings.stream().distinct().forEach(warning -> System.err.println("warning: " + warning));
    }

    private static Optional<TestOptions> testing(CommandLine line, long seed) {
        return line.take("test", Long::valueOf).map(repeats -> {
            TestOptions testing = TestOptions.ofRepeats(repeats).withSeed(seed);
            Function<String, TestOptions> withCases = text -> {
                String[] counts = text.split(",", 2);
                return testing.withCases(Long.parseLong(counts[0]), Long.parseLong(counts[counts.length - 1]));
            };
            return line.take("cases", withCases).orElse(testing);
        });
    }

    private Net readNet() {
        return Net.read(Paths.get(first), ReadOptions.defaults(), options);
    }

    private EventLog readLog() {
        return EventLog.read(Paths.get(log), ReadOptions.defaults(), options);
    }

    private void uemsc(Optional<TestOptions> testing) {
        try (Net net = readNet();
                EventLog events = readLog()) {
            Estimate result = Slpn.uemsc(net, events, options);
            System.out.println("uEMSC " + result.getValue());
            if (!result.isExact()) {
                System.out.println("bounded, not exact: the true value is " + result.getBounds());
            }
            warnings.addAll(result.getWarnings());
            testing.ifPresent(own ->
                    System.out.println(Slpn.testUemsc(net, events, own, options).getVerdict()));
        }
    }

    private void emsc(EmscOptions asked, Optional<TestOptions> testing) {
        Wire.NetOrLog content =
                Wire.readNetOrLog(new Call(options, ReadOptions.defaults()), Inputs.of(Paths.get(first)));
        try (Net net = content.net == null ? null : new Net(content.net.net, content.net.data);
                EventLog other = content.log == null ? null : new EventLog(content.log.log, content.log.data);
                EventLog events = readLog()) {
            if (net != null && testing.isPresent()) {
                throw new IllegalArgumentException("emsc --test compares two logs; for a net, use uemsc --test");
            }
            EmscResult result =
                    net != null ? Slpn.emsc(net, events, asked, options) : Slpn.emsc(other, events, asked, options);
            print(result);
            if (!result.getMoves().isEmpty()) {
                System.out.println("\n"
                        + "The moves that cost the most. Only the first file has [-this], and only the second has"
                        + " [+this]:");
            }
            result.getMoves()
                    .forEach(move ->
                            System.out.printf(Locale.ROOT, "%10.6f  %s%n", move.getMass() * move.getDistance(), move));
            testing.ifPresent(own -> System.out.println(
                    Slpn.testEmsc(other, events, own, options).getVerdict()));
        }
    }

    private void print(EmscResult result) {
        System.out.println("EMSC " + result.getValue());
        if (result.getLower() < result.getUpper()) {
            String kind =
                    result.isCertain() ? "bounded, not exact:" : "estimated from random runs: with 99% confidence,";
            System.out.println(kind + " the true value is " + new Bounds(result.getLower(), result.getUpper()));
        }
        warnings.addAll(result.getWarnings());
    }

    private void fit(FitOptions fitting, Path output) {
        try (Net net = readNet();
                EventLog events = readLog()) {
            net.checkWritable(output);
            try (FitResult result = Slpn.fit(net, events, fitting, options)) {
                result.getNet().write(output);
                System.out.println(result);
                result.getEmsc().ifPresent(this::print);
                result.getActivities()
                        .ifPresent(table ->
                                table.getRows().stream().limit(SHOWN_ROWS).forEach(System.out::println));
                warnings.addAll(result.getWarnings());
            }
        }
    }
}
