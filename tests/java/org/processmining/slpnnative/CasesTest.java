package org.processmining.slpnnative;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Single cases, and time. */
public class CasesTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Test
    public void builtCasesGiveAFitItsWaitsUnderTheLifecycleThatFits() throws IOException {
        NetBuilder builder = Net.builder();
        int[] places = {builder.addPlace(1), builder.addPlace(0), builder.addPlace(0)};
        builder.addTransition("a", 1).from(places[0]).to(places[1]);
        builder.addTransition("b", 1).from(places[1]).to(places[2]);
        Instant start = Instant.parse("2026-01-01T00:00:00Z");
        EventLogBuilder cases = EventLog.builder().addEvent("b", "complete").endCase("odd");
        cases.addEvent("a", "start").at(start).addEvent("a", "complete").at(start.plusSeconds(5));
        cases.addEvent("b", "start")
                .addEvent("b", "complete")
                .at(start.plusMillis(7_500))
                .endCase("plain");
        Path table = folder.getRoot().toPath().resolve("cases.csv");
        try (Net net = builder.build();
                EventLog log = cases.build();
                FitResult fit = Slpn.fit(net, log);
                Net reopened = fit.getAfter().openNet()) {
            assertArrayEquals(new double[] {0, 1.25}, reopened.getWaits(), 0);
            OddCases.Variant oddest =
                    Slpn.writeOddCases(net, log, table).getVariants().get(0);
            assertEquals("lacks a at the start", oddest.getLeastExpected().get().toString());
            assertTrue(Files.readAllLines(table).get(1).startsWith("odd,"));
        }
    }

    @Test
    public void aNetGetsItsDelaysInThreeWays() {
        NetBuilder builder = Net.builder();
        builder.addTransition("a", 2).from(builder.addPlace(1)).timed("EXPONENTIAL", 0.5);
        builder.addTransition("b", 2).from(builder.addPlace(1)).timed("EXPONENTIAL", 0.5);
        try (Net net = builder.race(true).timeUnit("minutes").build();
                Net rated = net.withRates();
                Net waiting = net.withWaits(new double[] {3, Double.NaN});
                Specification first = Specification.ltlf("a")) {
            assertEquals(45, Slpn.duration(net).getMean().getValue(), 1e-12);
            assertEquals(0.75, Slpn.duration(rated, first).getMean().getValue(), 1e-12);
            assertEquals(3, Slpn.duration(waiting).getMean().getValue(), 1e-12);
            assertThrows(InvalidInputException.class, () -> net.withWaits(new double[] {-1, 0}));
        }
    }

    @Test
    public void aLogTakesCasesOrPlainTraces() {
        assertThrows(
                InvalidInputException.class, EventLog.builder().addTrace("a").endCase("1")::build);
        assertThrows(IllegalStateException.class, () -> EventLog.builder().at(Instant.EPOCH));
    }
}
