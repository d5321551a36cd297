package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeFalse;
import static org.junit.Assume.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Nets, logs and places that the tests share. */
public final class Fixtures {
    public static final Path PROJECT = Paths.get(System.getProperty("slpn.project"));

    private Fixtures() {}

    public static Path example(String name) {
        return PROJECT.resolve("examples").resolve(name);
    }

    /** Skips the test if the reference data is not there. */
    public static Path data(String name) {
        Path file = Paths.get(System.getProperty("slpn.data", "missing")).resolve(name);
        assumeTrue("no reference data", Files.exists(file));
        return file;
    }

    /** Skips the test if PROM_LIB is not set. */
    public static Path promLib() {
        assumeFalse("PROM_LIB is not set", System.getProperty("slpn.prom", "").isEmpty());
        return Paths.get(System.getProperty("slpn.prom"));
    }

    public static Path locationOf(Class<?> type) {
        return Paths.get(URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString()));
    }

    public static String jarVersion() {
        return Wire.VERSION;
    }

    /** The rows of a tab-separated file, without its header. */
    public static List<String[]> table(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split("\t"))
                .collect(Collectors.toList());
    }

    /** The fenced blocks in one language, from the README and the docs. */
    public static List<String> snippets(String language) throws IOException {
        List<File> pages = new ArrayList<>(
                Arrays.asList(PROJECT.resolve("docs").toFile().listFiles((folder, name) -> name.endsWith(".md"))));
        pages.add(PROJECT.resolve("README.md").toFile());
        List<String> snippets = new ArrayList<>();
        for (File page : pages) {
            Matcher block = Pattern.compile("(?s)```" + language + "\n(.*?)```")
                    .matcher(String.join("\n", Files.readAllLines(page.toPath())));
            while (block.find()) {
                snippets.add(block.group(1));
            }
        }
        assertFalse(snippets.isEmpty());
        return snippets;
    }

    /** Shows a with probability 3/4 and b with 1/4, after a silent self-loop. */
    public static Net choice() {
        NetBuilder net = Net.builder();
        int start = net.addPlace("start", 1);
        net.addTransition("a", 3).from(start).to(net.addPlace("left", 0));
        net.addTransition("b", 1).from(start).to(net.addPlace("right", 0));
        net.addSilentTransition(2).from(start).to(start);
        return net.build();
    }

    /** Its uEMSC on {@link #choice} is 3/4. */
    public static EventLog evenLog() {
        return EventLog.builder().addTrace("a").addTrace("b").build();
    }

    /** Activities a0, a1 and so on in parallel, each of which may be skipped and repeated. */
    public static Net parallelLoops(int branches) {
        NetBuilder net = Net.builder();
        for (int branch = 0; branch < branches; branch++) {
            int before = net.addPlace(1);
            int after = net.addPlace(0);
            net.addTransition("a" + branch, 1).from(before).to(after);
            net.addSilentTransition(1).from(before).to(after);
            net.addSilentTransition(1).from(after).to(before);
            net.addSilentTransition(1).from(after);
        }
        return net.build();
    }

    /** Distinct traces of six events over a0, a1 and so on. */
    public static EventLog manyVariants(int variants, int activities) {
        EventLogBuilder log = EventLog.builder();
        for (int variant = 0; variant < variants; variant++) {
            for (int event = 0, rest = variant; event < 6; event++, rest /= activities) {
                log.addEvent("a" + rest % activities);
            }
            log.endTrace();
        }
        return log.build();
    }

    /** Asks for an operation that does not exist. */
    static void causePanic() {
        Call call = new Call();
        call.send(call.begin(999));
    }

    public static void assertClose(double expected, double actual) {
        assertEquals(expected, actual, 1e-11 * Math.abs(expected));
    }

    public static void assertContains(String text, String... parts) {
        for (String part : parts) {
            assertTrue("no \"" + part + "\" in: " + text, text.contains(part));
        }
    }

    /** Checks bounds against a row of the corpus. */
    public static void assertAgrees(String[] row, Bounds bounds) {
        boolean agrees = bounds.getLower() <= Double.parseDouble(row[3]) * (1 + 1e-9)
                && bounds.getUpper() >= Double.parseDouble(row[2]) * (1 - 1e-9);
        assertTrue(row[0] + ": " + bounds, agrees && bounds.getUpper() - bounds.getLower() <= 1e-9);
    }
}
