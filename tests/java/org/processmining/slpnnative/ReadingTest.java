package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import org.junit.Test;

/** What the readers tell Java about a file. */
public final class ReadingTest {
    private static final Path FOLDER = Paths.get("tests/options");

    @Test
    public void aLogNamesItsColumns() {
        ReadOptions format = ReadOptions.defaults().withSortingColumn("rank").withShowColumns(true);
        try (EventLog log = EventLog.read(FOLDER.resolve("tied.csv"), format, Options.defaults())) {
            assertEquals(Arrays.asList("day"), log.getColumns().get("time"));
            assertContains(log.getWarnings().toString(), "sorting \"rank\"");
        }
    }

    @Test
    public void aSystemPropertyCountsUnlessTheCallerChooses() {
        Path file = FOLDER.resolve("phases.csv");
        System.setProperty("slpn.lifecycle", "start,complete");
        try (EventLog both = EventLog.read(file);
                EventLog one = EventLog.read(file, ReadOptions.defaults().withLifecycle("start"), Options.defaults())) {
            assertEquals(Arrays.asList("lifecycle"), both.getColumns().get("lifecycle"));
            assertEquals(4, both.getEventCount());
            assertEquals(2, one.getEventCount());
        } finally {
            System.clearProperty("slpn.lifecycle");
        }
    }

    @Test
    public void builtNetsAndLogsGetTheWarningsOfFiles() {
        NetBuilder builder = Net.builder();
        int start = builder.addPlace(1);
        builder.addTransition("a", 1).from(start).priority(1);
        builder.addTransition("b", 1).from(start);
        try (Net net = builder.build();
                EventLog log = EventLog.builder()
                        .addEvent("a", "START")
                        .addEvent("a", "complete")
                        .endTrace()
                        .build()) {
            String warnings = Slpn.uemsc(net, log).getWarnings().toString();
            assertContains(warnings, "withPriorities(IGNORE)");
            assertContains(warnings, "withLifecycle(\"complete\")");
        }
    }
}
