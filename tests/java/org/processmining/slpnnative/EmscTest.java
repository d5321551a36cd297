package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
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
    public void longWorkShowsProgressAndCanBeCancelled() {
        AtomicInteger reports = new AtomicInteger();
        Options watching = Options.defaults()
                .withProgress((phase, fraction) -> reports.incrementAndGet())
                .withCanceller(() -> reports.get() > 2);
        EmscOptions endless = EmscOptions.defaults().withWidth(1e-6);
        assertThrows(
                CancelledException.class,
                () -> Slpn.emsc(Fixtures.parallelLoops(8), Fixtures.manyVariants(200, 8), endless, watching));
    }

    private static String jar(int status, String words) throws Exception {
        String arguments = words.replace("NET", "examples/order-to-cash.pnml").replace("LOG", "examples/orders.xes");
        return ChildJvm.running(Main.class, Collections.emptyList(), arguments.split(" "))
                .output(status);
    }

    @Test
    public void theJarMeasuresTestsAndFits() throws Exception {
        assertContains(jar(0, "emsc NET LOG --width 0.01"), "EMSC 0.81625", "open, [-finalize], ");
        assertContains(jar(0, "emsc LOG LOG --test 19"), "may well be from one process");
        assertContains(jar(0, "NET LOG --test=19"), "uEMSC 0.74", "the log is not from this net");
        assertContains(jar(0, "fit NET LOG --objective emsc --output build/for-emsc.pnml"), "EMSC of the fitted net");
        assertContains(jar(0, "--json spec NET --ltl pay"), "\"probability\":0.0");
        assertContains(jar(0, "--help"), "--install-into", "likeliest");
        assertContains(jar(0, "info NET -v --threads 1"), "transitions");
        assertContains(jar(2, "emsc NET LOG --test 19"), "compares two logs");
        assertContains(jar(2, "NET LOG --width 0.1"), "'--width'");
        assertContains(jar(2, "emsc NET LOG --width wide"), "invalid value 'wide'");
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
