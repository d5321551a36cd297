package org.processmining.slpnnative;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;

/** Times weight evaluations and cancelling, and with PROM_LIB the plug-in call. Arguments pick sections or cases. */
public final class Benchmark {
    private Benchmark() {}

    public static void main(String[] words) throws Exception {
        Logger.getLogger("").setLevel(Level.OFF);
        Predicate<String> wanted =
                name -> words.length == 0 || Arrays.stream(words).anyMatch(name::contains);
        List<String[]> corpus = Fixtures.table(Fixtures.data("corpus/expected.tsv"));
        if (!System.getProperty("slpn.prom").isEmpty()) {
            Predicate<String[]> isNamed = row -> wanted.test(row[0]);
            boolean isTraces = Arrays.asList(words).contains("traces");
            if (!isTraces) {
                runWithProM("PluginBenchmark", withMined(corpus), row -> wanted.test("plug-in") || isNamed.test(row));
            }
            if (wanted.test("emsc")) {
                runWithProM("EmscBenchmark", Fixtures.table(Fixtures.data("emsc/logs.tsv")), row -> true);
            }
            if (wanted.test("traces")) {
                runWithProM("TraceBenchmark", corpus, row -> words.length < 2 || isNamed.test(row));
            }
        }
        if (wanted.test("weights")) {
            System.out.println("\n| case | evaluations per second | without preparing |\n|---|--:|--:|");
            corpus.stream()
                    .filter(row -> row[0].matches("(roadfines|sepsis|bpic12|bpic13-i|bpic20-id)\\.imf-align.*"))
                    .forEach(Benchmark::weights);
        }
        if (wanted.test("cancel")) {
            CancelBenchmark.run();
        }
    }

    /** The paths of all rows start in the corpus's folder. */
    private static List<String[]> withMined(List<String[]> corpus) throws IOException {
        List<String[]> all = new ArrayList<>(corpus);
        for (String[] row : Fixtures.table(Fixtures.data("mined/expected.tsv"))) {
            if (row[0].startsWith("mined/")) {
                all.add(new String[] {"../" + row[0], "../" + row[1], row[2], row[3]});
            }
        }
        return all;
    }

    /** These classes are compiled only when ProM's jars are there. */
    private static void runWithProM(String name, List<String[]> corpus, Predicate<String[]> isChosen)
            throws ReflectiveOperationException {
        Class.forName("org.processmining.slpnnative." + name)
                .getDeclaredMethod("run", List.class)
                .invoke(null, corpus.stream().filter(isChosen).collect(Collectors.toList()));
    }

    /** The median time of repeated runs, in milliseconds. */
    static double medianMs(Runnable run) {
        List<Long> times = new ArrayList<>();
        for (long start = System.nanoTime(); times.size() < 3 || System.nanoTime() - start < 500_000_000L; ) {
            long before = System.nanoTime();
            run.run();
            times.add(System.nanoTime() - before);
        }
        Collections.sort(times);
        return times.get(times.size() / 2) / 1e6;
    }

    /** Scaling all weights alike makes every coefficient be computed again, and keeps the known value. */
    private static void weights(String[] row) {
        try (Net net = Net.read(Fixtures.data("corpus/" + row[0]));
                EventLog log = EventLog.read(Fixtures.data("corpus/" + row[1]));
                PreparedConformance prepared = Slpn.prepareConformance(net, log)) {
            Random random = new Random(1);
            double reused = medianMs(() -> {
                double factor = 1 + random.nextDouble();
                Fixtures.assertAgrees(
                        row,
                        prepared.uemsc(Arrays.stream(net.getWeights())
                                .map(weight -> weight * factor)
                                .toArray()));
            });
            double cold = medianMs(
                    () -> Fixtures.assertAgrees(row, Slpn.uemsc(net, log).getBounds()));
            System.out.printf(
                    Locale.ROOT, "| %s | %.0f | %.0f |%n", row[0].replace(".slpn", ""), 1000 / reused, 1000 / cold);
        }
    }
}
