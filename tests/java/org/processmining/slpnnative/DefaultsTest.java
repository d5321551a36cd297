package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import org.junit.Test;

/** What Java's callers get without any option. */
public class DefaultsTest {
    private static Path file(String name) {
        return Fixtures.PROJECT.resolve("tests/defaults").resolve(name);
    }

    @Test
    public void aResultHasTheVariantsOfTheReadingThatFits() {
        EventLogBuilder builder = EventLog.builder();
        builder.addEvent("a", "start").addEvent("a", "complete").addEvent("B").endTrace();
        builder.addEvent("a").addEvent("b", "start").addEvent("b", "complete").endTrace();
        try (Net net = Net.read(file("sequence.pnml"));
                EventLog read = EventLog.read(file("starts.xes"));
                EventLog built = builder.build();
                PreparedTraces traces = Slpn.prepareTraces(net)) {
            assertEquals(Arrays.asList("a", "B", "b"), built.getActivities());
            for (EventLog log : Arrays.asList(read, built)) {
                ConformanceResult result = Slpn.conformance(net, log);
                assertClose(1, result.getUemsc());
                assertEquals(
                        Arrays.asList("a", "b"), result.getVariants().get(0).getActivities());
                assertContains(result.getWarnings().toString(), "complete");
                assertClose(
                        0,
                        Slpn.uemsc(net, log, Options.defaults().withExactLabels(true))
                                .getValue());
            }
            assertClose(1, traces.probability(Arrays.asList("A", "b")).getValue());
        }
    }

    @Test
    public void theDefaultFitUsesEveryCase() {
        try (Net net = Net.read(file("choice.pnml"));
                EventLog log = EventLog.read(file("detours.csv"));
                FitResult fit = Slpn.fit(net, log)) {
            assertEquals(0.7, Slpn.traceProbability(fit.getNet(), "a").getValue(), 1e-3);
        }
    }

    @Test
    public void finalMarkingsAndRatesCountInABuiltNetAndInItsCopies() {
        NetBuilder builder = Net.builder().race(true);
        int start = builder.addPlace(1);
        int done = builder.addPlace(0);
        builder.addTransition("a", 1).timed("EXPONENTIAL", 3).from(start).to(done);
        builder.addTransition("b", 1).timed("EXPONENTIAL", 7).from(start).to(builder.addPlace(0));
        try (Net net = builder.addFinalMarking(done).build();
                EventLog log = EventLog.builder().addTrace("a").build();
                Net copy = Slpn.conformance(net, log).openNet()) {
            assertClose(0.3, Slpn.outcomes(copy).getStuckProbability());
            assertTrue(Slpn.estimateOutcomes(net, SampleOptions.ofRuns(9))
                    .getStuck()
                    .isPresent());
        }
        assertThrows(InvalidInputException.class, builder.addFinalMarking(3)::build);
    }

    @Test
    public void closingAnArgumentThatIsAlreadyInARequestIsAnIllegalState() {
        Net net = Fixtures.choice();
        Call call = new Call();
        MessageWriter request = call.begin(15).handle(net.handle()).reals(net.getWeights());
        net.close();
        assertContains(
                assertThrows(IllegalStateException.class, () -> call.send(request))
                        .getMessage(),
                "closed");
    }

    @Test
    public void aSmallHeapIsNamed() throws Exception {
        assertContains(
                ChildJvm.running(LargeSample.class, Collections.singletonList("-Xmx16m"))
                        .output(1),
                "-Xmx");
    }

    /** Asks for a result of 40 MB. */
    public static final class LargeSample {
        private LargeSample() {}

        public static void main(String[] arguments) {
            NetBuilder builder = Net.builder();
            builder.addTransition("a", 1).from(builder.addPlace(1));
            Slpn.sample(builder.build(), SampleOptions.ofRuns(10_000_000));
        }
    }
}
