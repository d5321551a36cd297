package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.junit.Test;

/** Alignments, the table of activities, and the fit that uses both. */
public class TruthTest {
    private final Net net = Fixtures.choice();
    /** Only its first case fits. */
    private final EventLog log = EventLog.builder()
            .addTrace("a")
            .addTrace("b", "x")
            .addTrace("x", "b")
            .addTrace("b", "b")
            .build();

    @Test
    public void aTraceIsAlignedWithTheLikeliestOfTheNearest() {
        Alignment found = Slpn.align(net, Collections.singletonList("x"));
        assertEquals(Collections.singletonList("a"), found.getNearest());
        assertEquals("[-x] [+a]", found.toString());
        assertTrue(found.getEdits() == 2 && found.getLeastEdits() == 2 && found.isProven() && found.isLikeliest());
        List<Alignment.Step> steps = found.getSteps();
        assertEquals(
                Arrays.asList(Alignment.Kind.SKIPPED, Alignment.Kind.ADDED), Lists.map(steps, Alignment.Step::getKind));
        assertEquals(
                Arrays.asList(OptionalInt.empty(), OptionalInt.of(0)), Lists.map(steps, Alignment.Step::getTransition));
        Alignment fitting =
                Slpn.explain(net, Collections.singletonList("b")).getAlignment().get();
        assertEquals(Alignment.Kind.MATCHED, fitting.getSteps().get(0).getKind());
    }

    @Test
    public void aLogHasItsMeanEdits() {
        Alignments found = Slpn.alignments(net, log);
        assertClose(0.75, found.getEdits().getUpper());
        assertEquals("b [-x]", found.getVariants().get(1).get().toString());
        assertEquals("x: 0.5 skipped, 0.0 added", found.getActivities().get(0).toString());
    }

    @Test
    public void activitiesAreComputedOrEstimated() {
        Activities exact = Slpn.activities(net, log);
        Activities.Row worst = exact.getRows().get(0);
        assertEquals("b", worst.getActivity());
        assertEquals(Certainty.EXACT, exact.getCertainty());
        assertClose(0.75, worst.getLogCases());
        assertClose(1, worst.getLogEvents());
        assertClose(0.25, worst.getNetCases().getValue());
        assertClose(0.5, exact.getFirings().get(2).getValue());
        Activities estimated = Slpn.estimateActivities(net, log, SampleOptions.ofRuns(5_000));
        NetValue loops = estimated.getFirings().get(2);
        assertEquals(Certainty.ESTIMATED, estimated.getCertainty());
        assertTrue(loops.getLower() < 0.5 && 0.5 < loops.getUpper() && loops.getUpper() < 0.6);
    }

    @Test
    public void theAlignedFitUsesEveryCaseAndTheOthersWarn() {
        try (FitResult aligned = Slpn.fit(net, log);
                FitResult other = Slpn.fit(net, log, FitOptions.defaults().withObjective(Objective.UEMSC))) {
            double[] weights = aligned.getNet().getWeights();
            assertEquals(3, weights[1] / weights[0], 1e-2);
            assertClose(0.75, aligned.getEdits().get().getUpper());
            assertEquals("x", aligned.getActivities().get().getRows().get(0).getActivity());
            assertEquals(0, aligned.getIgnored(), 0);
            assertClose(0.75, other.getIgnored());
            assertFalse(other.getEdits().isPresent());
            assertContains(other.getWarnings().toString(), "far from the log", "aligned");
        }
    }
}
