package org.processmining.slpnnative;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.Test;

public class ExplanationTest {
    private final Options options = Options.defaults();

    private static Net choice() {
        NetBuilder net = Net.builder().addWarning("made up");
        int start = net.addPlace(1);
        int middle = net.addPlace(0);
        net.addTransition("a", 1).from(start).to(middle);
        net.addTransition("b", 1).from(middle);
        net.addSilentTransition("skip", 3).from(middle);
        return net.build();
    }

    @Test
    public void aTraceDepartsOrHasALikeliestRun() {
        Explanation departing = Slpn.explain(choice(), Arrays.asList("a", "a"), options);
        assertEquals(1, departing.getMatched());
        assertEquals(Arrays.asList("b"), departing.getAllowed());
        assertEquals(
                "after a, the log does a; the net allows b, or ends",
                departing.getDeparture().get().toString());
        Explanation.Run run =
                Slpn.explain(choice(), Arrays.asList("a"), options).getRun().get();
        assertArrayEquals(new int[] {0, 2}, run.getTransitions());
        assertClose(0.75, run.getProbability());
    }

    @Test
    public void aResultExplainsItselfAfterItsInputsAreClosed() {
        ConformanceResult result;
        try (Net net = choice();
                EventLog log = EventLog.builder()
                        .addTrace("a")
                        .addTrace("b")
                        .addTrace(Arrays.asList("a", "b"), 2)
                        .build()) {
            result = Slpn.conformance(net, log);
        }
        assertContains(result.getWarnings().toString(), "made up");
        Loss loss = result.getLoss().get();
        assertArrayEquals(
                new double[] {0.5, 0.25, 0.25},
                new double[] {loss.getCovered(), loss.getToWeights(), loss.getToStructure()},
                1e-15);
        try (Net net = result.openNet();
                EventLog log = result.openLog()) {
            Departures.Cost worst =
                    Slpn.departures(net, log, options).getCosts().get(0);
            assertEquals("0.25: at the start, the log does b; the net allows a", worst.toString());
            List<WeightCost> costs = Slpn.weightCosts(net, log, options);
            assertEquals(4, costs.get(1).getFactor(), 0);
            assertContains(Slpn.drawNet(net, costs), "costs 0.25");
            assertEquals(
                    Collections.singletonMap(1, 1L), net.getTransitions().get(2).getInputs());
        }
    }
}
