package org.processmining.slpnnative;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class FitTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private final Net net = Fixtures.choice();
    private final EventLog log = Fixtures.evenLog();

    @Test
    public void aFittedNetIsWrittenAndReadBack() {
        Set<Phase> phases = EnumSet.noneOf(Phase.class);
        FitOptions fitting = FitOptions.defaults()
                .withObjective(Objective.LIKELIHOOD)
                .withFixed(0)
                .withSeed(-1);
        Options options = Options.defaults().withProgress((phase, fraction) -> phases.add(phase));
        try (FitResult fit = Slpn.fit(net, log, fitting, options)) {
            assertClose(0.75, fit.getBefore().getUemsc());
            assertEquals(1, fit.getAfter().getUemsc(), 1e-4);
            assertClose(1, fit.getAfter().getCeiling().getAsDouble());
            assertEquals(3, fit.getNet().getWeights()[0], 0);
            Path file = folder.getRoot().toPath().resolve("fitted.pnml");
            fit.getNet().checkWritable(file);
            fit.getNet().write(file);
            assertArrayEquals(fit.getNet().getWeights(), Net.read(file).getWeights(), 0);
        }
        assertTrue(phases.contains(Phase.FITTING));
    }

    @Test
    public void aNetIsDiscoveredAndKeptToASize() {
        EventLogBuilder cases = EventLog.builder();
        for (int index = 0; index < 300; index++) {
            cases.addTrace("a", "m", "x").addTrace("a", "m", "x").addTrace("b", "m", "y");
        }
        try (EventLog dependent = cases.build();
                DiscoveryResult found = Slpn.discover(dependent);
                DiscoveryResult small = Slpn.discover(
                        dependent, DiscoveryOptions.defaults().withMaxTransitions(3), Options.defaults())) {
            assertEquals(1, found.getConformance().getUemsc(), 1e-6);
            assertEquals(0, found.getIgnored(), 0);
            assertEquals(Collections.emptyList(), found.getWarnings());
            assertClose(3, found.getActivities().get().getLogLength());
            assertEquals(3, small.getNet().getLabels().size());
            assertClose(1 / 3.0, small.getIgnored());
        }
    }

    @Test
    public void limitsAndFaultsAreTold() {
        FitOptions hurried = FitOptions.defaults().withTimeLimit(Duration.ZERO);
        assertContains(
                Slpn.fit(net, log, hurried, Options.defaults()).getWarnings().toString(), "time limit");
        EventLog other = EventLog.builder().addTrace("z").build();
        assertContains(
                assertThrows(InvalidInputException.class, () -> Slpn.fit(net, other))
                        .getMessage(),
                "no weights would help");
        assertThrows(IllegalArgumentException.class, () -> hurried.withFixed(-1));
        assertThrows(InvalidInputException.class, () -> net.withWeights(new double[1]));
        Path nowhere = folder.getRoot().toPath().resolve("missing/net.slpn");
        assertThrows(FileAccessException.class, () -> net.checkWritable(nowhere));
    }

    @Test
    public void derivativesCross() {
        Options options = Options.defaults();
        double[] towardsB = {-0.1875, 0.1875, 0};
        assertArrayEquals(towardsB, Slpn.uemscSensitivity(net, log, options).getDerivatives(), 1e-12);
        Sensitivity ofTrace = Slpn.traceSensitivity(net, Collections.singletonList("b"), options);
        assertClose(0.25, ofTrace.getValue());
        assertArrayEquals(new double[] {-0.75, 0.75, 0}, ofTrace.getRelativeDerivatives(), 1e-12);
        Sensitivity ofFormula = Slpn.specificationSensitivity(net, Specification.ltlf("F b"), options);
        assertArrayEquals(towardsB, ofFormula.getDerivatives(), 1e-12);
        try (PreparedConformance prepared = Slpn.prepareConformance(net, log)) {
            assertArrayEquals(towardsB, prepared.uemscGradient(net.getWeights()).getDerivatives(), 1e-12);
        }
    }

    @Test
    public void aBatchKeepsItsOrder() {
        List<double[]> vectors = new ArrayList<>();
        for (int weight = 1; weight <= 9; weight++) {
            vectors.add(new double[] {weight, 1, 1});
        }
        try (PreparedConformance prepared = Slpn.prepareConformance(net, log)) {
            List<Bounds> found = prepared.uemscOfEach(vectors);
            for (int index = 0; index < vectors.size(); index++) {
                assertClose(0.5 + 1.0 / (index + 2), found.get(index).getLower());
            }
        }
    }
}
