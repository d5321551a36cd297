package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The report and the picture, from Java. */
public class ReportTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private static String textOf(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    }

    @Test
    public void aReportIsOfTheGivenNetOrOfADiscoveredOne() throws IOException {
        Path file = folder.getRoot().toPath().resolve("report.html");
        try (Net net = Net.read(Fixtures.example("order-to-cash.pnml"));
                EventLog log = EventLog.read(Fixtures.example("orders.xes"))) {
            Options cancelled = Options.defaults().withCanceller(() -> true);
            assertThrows(CancelledException.class, () -> Slpn.writeReport(net, log, file, cancelled));
            assertFalse(Files.exists(file));
            ReportSummary given =
                    Slpn.writeReport(net, log, file, ReportOptions.defaults().withLogName("May"));
            assertEquals("No, it is far off in places.", given.getVerdict());
            assertTrue(textOf(file).contains("<h1>The process in May</h1>"));
            assertFalse(Slpn.writeReport(log, file).getVerdict().startsWith("No"));
            assertTrue(net.writeSvg(file).startsWith("The whole net"));
            assertTrue(net.writeSvg(file, 10).startsWith("The main paths"));
            assertTrue(textOf(file).startsWith("<svg"));
        }
    }
}
