package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;
import static org.processmining.slpnnative.prom.Fakes.NEVER;
import static org.processmining.slpnnative.prom.Fakes.fake;

import gnu.trove.list.TDoubleList;
import gnu.trove.list.TIntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.deckfour.xes.model.XLog;
import org.junit.Test;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.InvalidInputException;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Specification;
import org.processmining.stochasticlabelledpetrinets.probability.CrossProductResult;
import org.processmining.stochasticlabelledpetrinets.probability.FollowerSemantics;

/** The replacements and plug-ins, with each case in which ProM's own answer is wrong. */
public class DropInTest {
    private final FakeNet choice = new FakeNet(1).with("a", 3, 0, 1).with("b", 1, 0, 1);

    /** Asks through the net and through its bare semantics. */
    private static void assertProbability(double expected, FakeNet net, String... trace) {
        XLog log = Fakes.log(String.join(" ", trace));
        assertClose(expected, NativeTraceProbability.getTraceProbability(net, trace, NEVER));
        assertClose(expected, NativeTraceProbability.getTraceProbability(new FakeSemantics(net), trace, NEVER));
        assertClose(expected, NativeUnitEarthMovers.measureLogModel(log, net, Fakes.byName(), NEVER));
        assertClose(
                expected, NativeUnitEarthMovers.measureLogModel(log, new FakeSemantics(net), Fakes.byName(), NEVER));
    }

    @Test
    public void aSilentSelfLoopWithAnExit() {
        assertProbability(1, new FakeNet(1).with(null, 1, 0, 0).with("a", 1, 0, 1), "a");
    }

    @Test
    public void stiffTwoStepSilentLoops() {
        for (double weight : new double[] {1e5, 1e9, 1e11, 1e17}) {
            assertProbability(
                    1,
                    new FakeNet(1)
                            .with(null, weight, 0, 1)
                            .with(null, weight, 1, 0)
                            .with("a", 1, 1, 2),
                    "a");
        }
    }

    @Test
    public void aTinyProbability() {
        assertProbability(1e-17, new FakeNet(1).with("a", 1e-17, 0, 1).with("b", 1, 0, 1), "a");
    }

    @Test
    public void moreThan127Tokens() {
        String[] trace = Collections.nCopies(300, "a").toArray(new String[0]);
        assertEquals(
                1, NativeTraceProbability.getTraceProbability(new FakeNet(300).with("a", 1, 0, 1), trace, NEVER), 0);
    }

    @Test
    public void aFollowerThatAcceptsEverything() {
        FollowerSemantics<String> everything = new FollowerSemantics<String>() {
            @Override
            public String getInitialState() {
                return "";
            }

            @Override
            public String takeStep(String state, String label) {
                return state + label;
            }

            @Override
            public boolean isFinalState(String state) {
                return true;
            }
        };
        assertEquals(
                1,
                Slpn.specificationProbability(ProMAdapters.toNet(choice), ProMAdapters.toSpecification(everything))
                        .getValue(),
                0);
    }

    @Test
    public void aLabelThatWasExportedAndImported() {
        FakeNet imported = new FakeNet(1).with("caf\\u00E9", 1, 0, 1);
        assertProbability(1, imported, "caf\u00E9");
        assertProbability(1, imported, "caf\\u00E9");
    }

    @Test
    public void aPathThatOurImporterTookForAnEscape() {
        assertProbability(1, new FakeNet(1).with("CORP\tom", 1, 0, 1), "CORP\\tom");
    }

    @Test
    public void specificationsSeeTheLabelsAsTheyWereBeforeExport() {
        Specification coffee = Specification.ltlf("F \"caf\u00E9\"");
        FakeNet imported = new FakeNet(1).with("caf\\u00E9", 1, 0, 1).with("a\\\\b", 1, 0, 1);
        assertEquals(
                Arrays.asList("caf\u00E9", "a\\b"), ProMAdapters.toNet(imported).getLabels());
        assertClose(
                0.5,
                Slpn.specificationProbability(ProMAdapters.toNet(new FakeSemantics(imported)), coffee)
                        .getValue());
        assertEquals(
                Arrays.asList("C:\\temp"),
                ProMAdapters.toNet(new FakeNet(1).with("C:\\temp", 1, 0, 1)).getLabels());
    }

    @Test
    public void aLoopOverTracesSeesEveryChangeToTheNet() {
        String[] trace = {"a"};
        assertClose(0.75, NativeTraceProbability.getTraceProbability(choice, trace, NEVER));
        choice.setWeight(1, 9);
        assertClose(0.25, NativeTraceProbability.getTraceProbability(choice, trace, NEVER));
        choice.setWeight(1, -1);
        assertThrows(
                InvalidInputException.class, () -> NativeTraceProbability.getTraceProbability(choice, trace, NEVER));
        choice.setWeight(1, 9);
        assertClose(0.4, NativeTraceProbability.getTraceProbability(choice.with("a", 3, 0, 1), trace, NEVER));
        FakeNet alike = new FakeNet(1).with("a", 3, 0, 1).with("b", 9, 0, 1).with("a", 3, 0, 0);
        assertClose(0.2, NativeTraceProbability.getTraceProbability(alike, trace, NEVER));
    }

    @Test
    public void cancelled() {
        for (int patience = 0; patience < 2; patience++) {
            AtomicInteger polls = new AtomicInteger(patience);
            assertTrue(Double.isNaN(NativeUnitEarthMovers.measureLogModel(
                    Fakes.log("a"), choice, Fakes.byName(), () -> polls.getAndDecrement() <= 0)));
        }
        assertTrue(Double.isNaN(
                NativeTraceProbability.getTraceProbability(new FakeSemantics(choice), new String[0], () -> true)));
        assertTrue(Double.isNaN(new NativeCrossProductResultSolver().solve(() -> true)));
    }

    @Test
    public void anEmptyLog() {
        assertContains(
                assertThrows(
                                InvalidInputException.class,
                                () -> NativeUnitEarthMovers.measureLogModel(Fakes.log(), choice, Fakes.byName(), NEVER))
                        .getMessage(),
                "no traces");
    }

    @Test
    public void aMarkingWhoseWeightsAreAllZeroIsFinal() {
        assertProbability(1, new FakeNet(1).with("a", 1, 0, 1).with("b", 0, 1, 2), "a");
    }

    @Test
    public void weightsMayDependOnTheMarking() {
        // After a, two tokens enable another a and one enables b.
        FakeNet net = new FakeNet(3).with("a", 1, 0, 1).with("b", 1, 1, 2);
        assertClose(
                2 / 3.0 * 1 / 3.0,
                NativeTraceProbability.getTraceProbability(new FakeSemantics(net), "a a a b b b".split(" "), NEVER));
    }

    @Test
    public void aDeadlockThatTheSemanticsDoesNotCallFinalHasNoTrace() {
        FakeSemantics neverFinal = new FakeSemantics(choice) {
            @Override
            public boolean isFinalState() {
                return false;
            }
        };
        assertEquals(0, NativeTraceProbability.getTraceProbability(neverFinal, new String[] {"a"}, NEVER), 0);
    }

    private static void report(CrossProductResult solver, int state, int[] targets, double... probabilities) {
        solver.reportNonFinalState(
                state,
                fake(TIntList.class, null, "toArray", none -> targets),
                fake(TDoubleList.class, null, "toArray", none -> probabilities));
    }

    @Test
    public void aReportedChainIsSolved() {
        NativeCrossProductResultSolver solver = new NativeCrossProductResultSolver();
        solver.reportInitialState(0);
        solver.reportDeadState(1);
        report(solver, 0, new int[] {0, 2, 2}, 0.5, 0.25, 0.25);
        assertContains(
                assertThrows(IllegalStateException.class, () -> solver.solve(NEVER))
                        .getMessage(),
                "state 2");
        assertThrows(IllegalArgumentException.class, () -> report(solver, 2, new int[2], 1));
        report(solver, 2, new int[] {0, 1, 3, 4}, 1, 1e-20, 2e-20, 1e-20);
        report(solver, 4, new int[] {4}, 1);
        solver.reportFinalState(3);
        assertClose(0.5, solver.solve(NEVER));
    }

    @Test
    public void onlyANanThatCanBeReachedIsAnError() {
        for (double toNan : new double[] {0, 0.5}) {
            NativeCrossProductResultSolver solver = new NativeCrossProductResultSolver();
            solver.reportInitialState(0);
            report(solver, 0, new int[] {1, 2}, 0.5, toNan);
            solver.reportFinalState(1);
            report(solver, 2, new int[] {1}, Double.NaN);
            if (toNan == 0) {
                assertClose(0.5, solver.solve(NEVER));
            } else {
                assertContains(
                        assertThrows(InvalidInputException.class, () -> solver.solve(NEVER))
                                .getMessage(),
                        "state 2",
                        "NaN");
            }
        }
    }

    @Test
    public void aScriptFallsBackOnTheClassifierThatFits() {
        FakeNet mined = new FakeNet(1).with("a+complete", 1, 0, 1);
        assertEquals(
                1,
                new NativePlugins()
                        .conformance(Fakes.context(new ArrayList<>()), Fakes.log("a"), mined)
                        .getUemsc(),
                0);
    }

    @Test
    public void pluginsReportProgressAndWarnings() {
        List<Object> record = new ArrayList<>();
        PluginContext context = Fakes.context(record);
        assertEquals(
                "uEMSC: 0.5",
                new NativePlugins()
                        .conformance(context, Fakes.log("a", "a", "", "b b"), choice)
                        .toString());
        assertEquals(
                0,
                new NativePlugins()
                        .specification(context, choice, "ltl", "F aa")
                        .getValue(),
                0);
        assertContains(record.toString(), "Solving", "Warning: the net has no activity \"aa\"");
    }

    @Test
    public void theBarIsNeverEmptyOrFullSinceTheDesktopWouldHideCancel() {
        List<Object> record = new ArrayList<>();
        new NativePlugins().conformance(Fakes.context(record), Fakes.log("a", "b b"), choice);
        assertEquals("the bar is never indeterminate", -1, record.indexOf(true));
        int[] numbers = record.stream()
                .filter(Integer.class::isInstance)
                .mapToInt(Integer.class::cast)
                .toArray();
        int maximum = numbers[0];
        assertEquals(0, Arrays.stream(numbers).filter(value -> value <= 0).count());
        assertEquals(1, Arrays.stream(numbers).filter(value -> value >= maximum).count());
    }

    @Test
    public void theClassifierThatFitsComesFirst() {
        List<ClassifierChoice> ranked = ClassifierChoice.ranked(Fakes.log("a b"), Collections.singleton("a+complete"));
        assertContains(ranked.get(0).toString(), "lifecycle", "50%");
    }
}
