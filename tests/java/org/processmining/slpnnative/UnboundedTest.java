package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.Test;

/** A semantics in Java whose markings never end. */
public class UnboundedTest {
    /** A run adds a token with this weight, or pays or cancels with weight 1 each. A byte counts to 127. */
    private static Net piling(double weight) {
        return Net.of(new Semantics() {
            @Override
            public List<String> getLabels() {
                return Arrays.asList(null, "pay", "cancel");
            }

            @Override
            public byte[] getInitialMarking() {
                return new byte[] {1, 0};
            }

            @Override
            public List<Move> getMoves(byte[] marking) {
                byte[] more = {1, (byte) (marking[1] + 1)};
                byte[] ended = {0, marking[1]};
                return marking[0] == 0
                        ? Collections.emptyList()
                        : Arrays.asList(
                                new Move(0, more[1] < 0 ? Double.POSITIVE_INFINITY : weight, more),
                                new Move(1, 1, ended),
                                new Move(2, 1, ended));
            }
        });
    }

    private static DeclareModel paying(Operator operator, double probability) {
        return DeclareModel.builder()
                .add(Specification.ltlf("F pay"), operator, probability)
                .build();
    }

    @Test
    public void everyAnalysisGivesBounds() {
        Net net = piling(2);
        for (Estimate half : Arrays.asList(
                Slpn.traceProbability(net, "pay"), Slpn.specificationProbability(net, Specification.ltlf("F pay")))) {
            Bounds bounds = half.getBounds();
            assertTrue(bounds.toString(), !half.isExact() && bounds.getLower() <= 0.5 && 0.5 <= bounds.getUpper());
            assertEquals(0.5, half.getValue(), 1e-9);
        }
        Outcomes outcomes = Slpn.outcomes(net);
        assertTrue(!outcomes.isExact() && outcomes.getUndecided() <= 1e-9);
        assertEquals(0.25, outcomes.getProbability(marking -> marking.getTokens(1) == 1), 1e-12);
        assertContains(outcomes.getWarnings().toString(), "unbounded: place \"p1\"");
        assertTrue(Slpn.compliance(net, paying(Operator.EQUAL, 0.5)).complies());
    }

    @Test
    public void wideBoundsAreAnErrorUnlessTheyAreAskedFor() {
        Net net = piling(998);
        String message = assertThrows(LimitExceededException.class, () -> Slpn.outcomes(net))
                .getMessage();
        assertContains(message, "unbounded: place \"p1\"");
        assertFalse(message, message.contains("raise"));
        Options wide = Options.defaults().withWideBounds(true);
        assertEquals(Math.pow(0.998, 127), Slpn.outcomes(net, wide).getUndecided(), 1e-9);
        ComplianceResult open = Slpn.compliance(net, paying(Operator.AT_LEAST, 0.5), wide);
        assertFalse(
                open.isDecided() || open.complies() || open.getVerdicts().get(0).isDecided());
        assertTrue(Slpn.compliance(net, paying(Operator.AT_LEAST, 0.1), wide).complies());
    }
}
