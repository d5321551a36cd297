package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.util.ArrayList;
import java.util.stream.IntStream;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.model.XLog;
import org.junit.Test;
import org.processmining.earthmoversstochasticconformancechecking.distancematrix.DistanceMatrixNormalisedLevenshtein;
import org.processmining.earthmoversstochasticconformancechecking.parameters.EMSCParametersLogLog;
import org.processmining.earthmoversstochasticconformancechecking.parameters.EMSCParametersLogModel;
import org.processmining.slpnnative.EmscResult;
import org.processmining.slpnnative.prom.view.LogComparison;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

public class EarthMoversTest {
    private final FakeNet choice = new FakeNet(1).with("a", 3, 0, 1).with("b", 1, 0, 1);

    /** Log A is classified by name, and all events of log B are "a". */
    private static <T> T parameters(Class<T> type, Object distance) {
        XEventClassifier allA = Fakes.fake(XEventClassifier.class, null, "getClassIdentity", arguments -> "a");
        T bare = Fakes.fake(type, null, "isCompute.*", arguments -> true);
        T measuring = Fakes.fake(type, bare, "getDistanceMatrix", arguments -> distance);
        T withB = Fakes.fake(type, measuring, "getClassifierB", arguments -> allA);
        return Fakes.fake(
                type, withB, "getClassifierA", arguments -> Fakes.byName().getClassifierA());
    }

    private static EMSCParametersLogModel usual() {
        return parameters(EMSCParametersLogModel.class, new DistanceMatrixNormalisedLevenshtein());
    }

    @Test
    public void eachLogHasItsOwnClassifierAndMayHaveEmptyTraces() throws InterruptedException {
        EMSCParametersLogLog parameters =
                parameters(EMSCParametersLogLog.class, new DistanceMatrixNormalisedLevenshtein());
        NativeEarthMovers.Result found =
                NativeEarthMovers.measureLogLog(Fakes.log("a b", ""), Fakes.log("x y", ""), parameters, Fakes.NEVER);
        assertClose(0.75, found.getSimilarity());
        assertEquals("a [b -> a]", found.getDetails().getMoves().get(0).toString());
    }

    @Test
    public void aNetIsMeasuredByItsArcsOrThroughItsSemantics() throws InterruptedException {
        XLog log = Fakes.log("a", "b c");
        assertClose(
                0.625,
                NativeEarthMovers.measureLogModel(log, choice, usual(), Fakes.NEVER)
                        .getSimilarity());
        // Each "a" adds a token to a place, which makes the next "b" likelier.
        FakeNet growing =
                new FakeNet(1).with("a", 1, 0, 0, 1).with("b", 1, 1, 2).with("c", 1, 0, 2);
        StochasticLabelledPetriNet asked = Fakes.fake(
                StochasticLabelledPetriNet.class,
                growing,
                "getDefaultSemantics",
                arguments -> new FakeSemantics(growing));
        EmscResult found = NativeEarthMovers.measureLogModel(Fakes.log("c"), asked, usual(), Fakes.NEVER)
                .getDetails();
        // Whatever the order, n times "a" has the probability 2^-(n + 1) and makes 2n + 1 events.
        double expected = IntStream.range(0, 60)
                .mapToDouble(n -> Math.pow(2, -n - 1) / (2 * n + 1))
                .sum();
        assertTrue(found.toString(), found.getLower() <= expected && expected <= found.getUpper());
        assertTrue(found.getUpper() - found.getLower() <= 0.005);
    }

    @Test
    public void aDistanceOfTheCallersOwnIsRefused() {
        EMSCParametersLogModel own =
                parameters(EMSCParametersLogModel.class, new DistanceMatrixNormalisedLevenshtein() {});
        assertContains(
                assertThrows(
                                IllegalArgumentException.class,
                                () -> NativeEarthMovers.measureLogModel(Fakes.log("a"), choice, own, Fakes.NEVER))
                        .getMessage(),
                "EarthMoversTest$1");
    }

    @Test
    public void cancellingGivesNullAndAnInterruptIsThrown() throws InterruptedException {
        XLog log = Fakes.log("a");
        assertNull(NativeEarthMovers.measureLogModel(log, choice, usual(), () -> true));
        Thread.currentThread().interrupt();
        assertThrows(
                InterruptedException.class, () -> NativeEarthMovers.measureLogModel(log, choice, usual(), Fakes.NEVER));
        assertFalse(Thread.interrupted());
    }

    @Test
    public void thePluginComparesAndTestsTwoLogs() {
        LogComparison found = new EmscPlugin()
                .run(
                        Fakes.context(new ArrayList<>()),
                        Fakes.log("a", "b"),
                        Fakes.log("a", "a"),
                        Fakes.byName().getClassifierA(),
                        19);
        assertClose(0.5, found.getEmsc().getValue());
        assertContains(found.toString(), "may well be from one process");
    }
}
