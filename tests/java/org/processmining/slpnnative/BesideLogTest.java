package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.util.Collections;
import org.junit.Test;

/** A log's own answers, conditions and other weights. */
public class BesideLogTest {
    private final Net net = Net.read(Fixtures.example("order-to-cash.pnml"));
    private final EventLog log = EventLog.read(Fixtures.example("orders.xes"));
    private final Specification paid = Specification.ltlf("F pay");
    private final Specification finalized = Specification.ltlf("F finalize");

    @Test
    public void aNetThatKnowsItsLogGivesBothAnswers() {
        assertFalse(Slpn.specificationProbability(net, paid).getLogShare().isPresent());
        Net knowing = net.withLog(log);
        LogShare share =
                Slpn.specificationProbability(knowing, paid).getLogShare().get();
        assertClose(41 / 150.0, share.getShare());
        assertClose(41 / 150.0, Slpn.specificationShare(log, paid).getValue());
        assertTrue(share.isBeyondChance());
        assertClose(
                49 / 150.0,
                Slpn.likeliestTraces(knowing, 1)
                        .getTraces()
                        .get(0)
                        .getLogShare()
                        .get()
                        .getShare());
        assertClose(
                49 / 150.0,
                Slpn.traceShare(log, Collections.singletonList("open")).getValue());
        assertClose(49 / 150.0, Slpn.commonestTraces(log, 1).getCovered());
        assertTrue(Slpn.logCompliance(log, DeclareModel.read(Fixtures.example("order-to-cash.decl")))
                .complies());
        assertEquals(
                "open",
                Slpn.lastActivities(knowing).getRows().get(0).getActivity().get());
        assertClose(
                49 / 150.0,
                Slpn.lastActivityShares(log).getRows().get(0).getProbability().getValue());
        assertEquals(
                0.5,
                Slpn.estimateLastActivities(net, SampleOptions.ofRuns(10_000))
                        .getRows()
                        .get(0)
                        .getProbability()
                        .getValue(),
                0.02);
        assertContains(Slpn.logChanges(log, log).toString(), "No activity and no pair");
        assertFalse(Slpn.activities(net, log).getPairs().isEmpty());
    }

    @Test
    public void aConditionNarrowsTheCases() {
        assertClose(2 / 11.0, Slpn.conditionalProbability(net, paid, finalized).getValue());
        assertClose(0.4, Slpn.conditionalShare(log, paid, finalized).getValue());
        assertEquals(
                2 / 11.0,
                Slpn.estimateConditional(net, paid, finalized, SampleOptions.ofRuns(20_000))
                        .getEstimate(),
                0.02);
        assertThrows(
                InvalidInputException.class, () -> Slpn.conditionalProbability(net, paid, Specification.ltlf("false")));
    }

    @Test
    public void anotherWeightGivesAnotherNet() {
        assertClose(
                0.75,
                Slpn.traceProbability(Fixtures.choice().withWeight("b", 9), "b").getValue());
        assertContains(net.withWeight("open", 2).getWarnings().toString(), "no rival");
    }
}
