package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;

import java.util.Arrays;
import java.util.Optional;
import org.junit.Test;

public class EmscTest {
    @Test
    public void twoLogsAreComparedExactly() {
        EventLog longer = EventLog.builder().addTrace("a", "c").addTrace("b").build();
        EmscResult found = Slpn.emsc(Fixtures.evenLog(), longer);
        assertClose(0.75, found.getValue());
        EmscResult.Move move = found.getMoves().get(0);
        assertEquals("a [+c]", move.toString());
        assertEquals(Arrays.asList(Optional.of("a"), Optional.empty()), move.getFirst());
        assertClose(
                move.getMass() * move.getDistance(),
                found.getActivities().get(0).getInSecond());
    }

    @Test
    public void aMeasureIsSetBesideChance() {
        EventLogBuilder cases = EventLog.builder();
        for (int index = 0; index < 30; index++) {
            cases.addTrace("b");
        }
        EventLog onlyB = cases.build();
        Significance drawn = Slpn.testUemsc(
                Fixtures.choice(), onlyB, TestOptions.ofRepeats(19).withSeed(1));
        assertClose(0.25, drawn.getObserved());
        assertClose(0.05, drawn.getPValue());
        assertTrue(drawn.getTypical() > 0.8 && drawn.getScores().length == 19);
        assertClose(1, Slpn.testEmsc(onlyB, onlyB, TestOptions.ofRepeats(5)).getPValue());
    }

    @Test
    public void aNetGetsBoundsOrAConfidenceInterval() {
        EmscResult listed = Slpn.emsc(
                Fixtures.choice(), Fixtures.evenLog(), EmscOptions.defaults().withMoves(0));
        assertTrue(listed.isCertain() && listed.getMoves().isEmpty());
        assertClose(0.75, listed.getLower());
        EmscOptions rough = EmscOptions.defaults().withWidth(0.02).withSeed(3);
        EmscResult sampled = Slpn.emsc(Fixtures.parallelLoops(8), Fixtures.manyVariants(20, 8), rough);
        assertFalse(sampled.isCertain());
        assertTrue(sampled.getUpper() - sampled.getLower() <= 0.02
                && sampled.toString().contains("99%"));
        assertThrows(
                InvalidInputException.class,
                () -> Slpn.emsc(Fixtures.choice(), Fixtures.evenLog(), rough.withWidth(0)));
    }
}
