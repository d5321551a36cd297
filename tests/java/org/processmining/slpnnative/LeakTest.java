package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;

public class LeakTest {
    private static final Path STATUS = Paths.get("/proc/self/status");
    private static final int CALLS = 100_000;

    private static int nativeObjects() {
        return Wire.countObjects(new Call());
    }

    private static long residentKb() throws IOException {
        return Files.readAllLines(STATUS).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }

    /** Makes ten calls a round: good, failing, cancelled and panicking ones. */
    private static void makeCalls(int calls) {
        for (int round = 0; round < calls / 10; round++) {
            try (Net net = Fixtures.choice();
                    EventLog log = Fixtures.evenLog()) {
                assertEquals(0.75, Slpn.conformance(net, log).getUemsc(), 0);
                assertThrows(
                        CancelledException.class,
                        () -> Slpn.uemsc(net, log, Options.defaults().withCanceller(() -> true)));
                assertThrows(
                        LimitExceededException.class,
                        () -> Slpn.uemsc(net, log, Options.defaults().withMaxMarkings(0)));
                assertThrows(InvalidInputException.class, () -> Specification.ltlf("F ("));
                assertThrows(FileAccessException.class, () -> Net.read(Paths.get("missing")));
                assertThrows(SlpnException.class, Fixtures::causePanic);
            }
        }
    }

    /** Runs in a JVM whose heap is fixed and whose compiler is off, so that only native memory can grow. */
    public static void main(String[] arguments) throws IOException {
        makeCalls(CALLS / 10);
        long before = residentKb();
        makeCalls(CALLS);
        System.out.println("grew by " + (residentKb() - before) + " KB");
        assertTrue(residentKb() - before < 512);
        assertEquals(0, nativeObjects());
    }

    @Test
    public void residentMemoryStaysFlat() throws Exception {
        assumeTrue("needs Linux", "Linux".equals(System.getProperty("os.name")));
        List<String> flags = Arrays.asList("-Xint", "-Xms16m", "-Xmx16m", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC");
        System.out.print(ChildJvm.running(LeakTest.class, flags).output(0));
    }

    @Test(timeout = 120_000)
    public void forgottenHandlesAreFreed() throws InterruptedException {
        List<Net> nets = Stream.generate(Fixtures::choice).limit(1000).collect(Collectors.toList());
        assertTrue(nativeObjects() >= nets.size());
        nets.clear();
        while (nativeObjects() >= 100) {
            System.gc();
            Thread.sleep(10);
        }
    }
}
