package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.prom.Fakes.NEVER;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.deckfour.xes.classification.XEventClassifier;
import org.deckfour.xes.extension.std.XConceptExtension;
import org.deckfour.xes.extension.std.XTimeExtension;
import org.deckfour.xes.factory.XFactory;
import org.deckfour.xes.factory.XFactoryNaiveImpl;
import org.deckfour.xes.in.XesXmlGZIPParser;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.processmining.earthmoversstochasticconformancechecking.algorithms.XLog2StochasticLanguage;
import org.processmining.earthmoversstochasticconformancechecking.parameters.uEMSCParameters;
import org.processmining.earthmoversstochasticconformancechecking.parameters.uEMSCParametersDefault;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.Activity2IndexKey;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.StochasticLanguage;
import org.processmining.earthmoversstochasticconformancechecking.stochasticlanguage.TotalOrder;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.CaseDuration;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Fixtures;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.OddCases;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Outcomes;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.Variant;
import org.processmining.slpnnative.prom.view.CaseLog;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeightsImpl;
import org.processmining.stochasticlabelledpetrinets.probability.CrossProduct;
import org.processmining.stochasticlabelledpetrinets.probability.FollowerSemanticsTrace;

/** The replacements on ProM's real classes. */
public class RealProMTest {
    private final uEMSCParameters parameters = new uEMSCParametersDefault();

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Test
    public void aDiscoveredNetHasTheTimesOfItsLogAndItsOddCasesBecomeALog() throws Exception {
        XFactory factory = new XFactoryNaiveImpl();
        XLog log = factory.createLog();
        for (int index = 0; index < 40; index++) {
            XTrace trace = factory.createTrace();
            XConceptExtension.instance().assignName(trace, "case " + index);
            for (String name : index == 2 ? new String[] {"a"} : new String[] {"a", "b"}) {
                XEvent event = factory.createEvent();
                XConceptExtension.instance().assignName(event, name);
                XTimeExtension.instance().assignTimestamp(event, 1_700_000_000_000L + 60_000L * trace.size());
                trace.add(event);
            }
            log.add(trace);
        }
        PluginContext context = Fakes.context(new ArrayList<>());
        Object[] found = new MinerPlugin().run(context, log);
        CaseDuration duration = new DurationPlugin().run(context, (StochasticLabelledPetriNet) found[0], "F b");
        assertTrue(duration.getMean().getValue() >= 60);
        assertEquals(60, duration.getLogMean().getAsDouble(), 1e-9);
        ConformanceResult result = (ConformanceResult) found[1];
        Path file = folder.newFile("waits.pnml").toPath();
        try (Net net = result.openNet();
                EventLog cases = CaseLog.of(result).get().openWithCases()) {
            OddCases.Variant oddest = Slpn.oddCases(net, cases).getVariants().get(0);
            XLog part = XLogs.part(log, oddest.getPositions(), "odd");
            assertEquals(Collections.singletonList("case 2"), oddest.getCases());
            assertEquals("case 2", XConceptExtension.instance().extractName(part.get(0)));
            net.write(file);
            assertEquals(58.5, Slpn.duration(Net.read(file)).getMean().getValue(), 1e-9);
        }
    }

    @Test
    public void everyOverloadHasTheKnownValuesOfTheCorpus() throws IOException {
        for (String[] row : Fixtures.table(Fixtures.data("corpus/expected.tsv"))) {
            StochasticLabelledPetriNetSimpleWeights net = RealProM.net(Fixtures.data("corpus/" + row[0]));
            XLog log = RealProM.log(Fixtures.data("corpus/" + row[1]));
            StochasticLanguage<TotalOrder> language =
                    XLog2StochasticLanguage.convert(log, parameters.getClassifierA(), new Activity2IndexKey(), NEVER);
            List<Double> values = new ArrayList<>();
            values.add(NativeUnitEarthMovers.measureLogModel(log, net, parameters, NEVER));
            values.add(NativeUnitEarthMovers.measureLogModel(language, net.getDefaultSemantics(), false, NEVER));
            // ProM's own token counts overflow on these two.
            if (!row[0].matches("hard/(many-tokens|unbounded-silent).*")) {
                values.add(
                        NativeUnitEarthMovers.measureLogModel(log, RealProM.customSemantics(net), parameters, NEVER));
            }
            double lower = Double.parseDouble(row[2]);
            // Where the corpus has bounds, a value may be exact or another lower bound.
            boolean isBounded = lower < Double.parseDouble(row[3]);
            values.forEach(value -> assertEquals(row[0], lower, value, isBounded ? 1e-9 : 1e-9 * lower));
        }
    }

    @Test
    public void proMsOwnProductWorksOnADiscoveredNet() throws IOException {
        XLog log = RealProM.log(Fixtures.data("discovery/bpic13-cp.train.slang.gz"));
        Object[] found = new MinerPlugin().run(Fakes.context(new ArrayList<>()), log);
        StochasticLabelledPetriNet net = (StochasticLabelledPetriNet) found[0];
        Variant variant = ((ConformanceResult) found[1]).getVariants().get(0);
        NativeCrossProductResultSolver solver = new NativeCrossProductResultSolver();
        CrossProduct.traverse(
                net.getDefaultSemantics(),
                new FollowerSemanticsTrace(variant.getActivities().toArray(new String[0])),
                solver,
                NEVER);
        assertTrue(variant.getNetProbability() > 0);
        assertClose(variant.getNetProbability(), solver.solve(NEVER));
    }

    @Test
    public void openXesAndOurReaderClassifyAlike() throws Exception {
        Path file = Fixtures.data("corpus/xes/bpic13-cp.xes.gz");
        XLog log = new XesXmlGZIPParser().parse(file.toFile()).get(0);
        assertFalse(log.getClassifiers().isEmpty());
        for (XEventClassifier classifier : log.getClassifiers()) {
            Set<String> expected = log.stream()
                    .flatMap(List::stream)
                    .map(classifier::getClassIdentity)
                    .collect(Collectors.toSet());
            assertEquals(
                    expected, new HashSet<>(ProMAdapters.toLog(log, classifier).getActivities()));
            assertEquals(
                    expected,
                    new HashSet<>(EventLog.read(
                                    file, ReadOptions.defaults().withClassifier(classifier.name()), Options.defaults())
                            .getActivities()));
        }
    }

    @Test
    public void proMsOwnProductAndFollowerWorkOnANetThatWeWrote() throws IOException {
        Path written = folder.newFile().toPath();
        Net.read(Fixtures.example("order-to-cash.slpn")).writeSlpn(written);
        StochasticLabelledPetriNet net = RealProM.net(written);
        FollowerSemanticsTrace follower = new FollowerSemanticsTrace(new String[] {"open", "finalize", "ack accept"});
        NativeCrossProductResultSolver solver = new NativeCrossProductResultSolver();
        CrossProduct.traverse(net.getDefaultSemantics(), follower, solver, NEVER);
        assertClose(1 / 8.0, solver.solve(NEVER));
        assertClose(
                1 / 8.0,
                Slpn.specificationProbability(ProMAdapters.toNet(net), ProMAdapters.toSpecification(follower))
                        .getValue());
    }

    @Test
    public void anInterruptGivesNanForALanguageToo() throws IOException {
        StochasticLabelledPetriNet net = RealProM.net(Fixtures.example("order-to-cash.slpn"));
        StochasticLanguage<TotalOrder> language = XLog2StochasticLanguage.convert(
                RealProM.log(Fixtures.data("corpus/sepsis.slang")),
                parameters.getClassifierA(),
                new Activity2IndexKey(),
                NEVER);
        Thread.currentThread().interrupt();
        double value = NativeUnitEarthMovers.measureLogModel(language, net.getDefaultSemantics(), false, NEVER);
        assertTrue(Thread.interrupted() && Double.isNaN(value));
    }

    @Test
    public void historyIsNoPlaceAndOverflowingWeightsGiveBounds() {
        StochasticLabelledPetriNetSimpleWeightsImpl net = new StochasticLabelledPetriNetSimpleWeightsImpl();
        net.addPlaceToInitialMarking(net.addPlace());
        net.addPlace();
        for (String label : Arrays.asList("again", "stop")) {
            int transition = net.addTransition(label, 1);
            net.addPlaceTransitionArc(0, transition);
            net.addTransitionPlaceArc(transition, transition);
        }
        for (double base : new double[] {1, 1e10}) {
            Outcomes outcomes = Slpn.outcomes(ProMAdapters.toNet(new HistorySemantics(net, base)));
            assertEquals("[[p1]]", outcomes.getProbabilities().keySet().toString());
            assertEquals(1, outcomes.getProbability(marking -> true), 1e-9);
            assertFalse(outcomes.isExact() || outcomes.getWarnings().toString().contains("place"));
        }
    }

    @Test
    public void manyTokensAreAnsweredOrRefusedButNeverWrapped() {
        StochasticLabelledPetriNetSimpleWeightsImpl net = new StochasticLabelledPetriNetSimpleWeightsImpl();
        net.addPlaceToInitialMarking(net.addPlace(), 257);
        net.addPlaceTransitionArc(0, net.addTransition("a", 1));
        String[] trace = Collections.nCopies(257, "a").toArray(new String[0]);
        assertEquals(1, NativeTraceProbability.getTraceProbability(net.getDefaultSemantics(), trace, NEVER), 0);
        assertThrows(
                IllegalArgumentException.class,
                () -> NativeTraceProbability.getTraceProbability(RealProM.customSemantics(net), trace, NEVER));
    }
}
