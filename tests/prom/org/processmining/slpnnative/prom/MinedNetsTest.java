package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.deckfour.xes.model.XLog;
import org.junit.Test;
import org.processmining.acceptingpetrinet.models.impl.AcceptingPetriNetImpl;
import org.processmining.earthmoversstochasticconformancechecking.parameters.EMSCParametersLogModel;
import org.processmining.earthmoversstochasticconformancechecking.parameters.EMSCParametersLogModelDefault;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.models.graphbased.directed.petrinet.Petrinet;
import org.processmining.models.graphbased.directed.petrinet.PetrinetGraph;
import org.processmining.models.graphbased.directed.petrinet.ResetInhibitorNet;
import org.processmining.models.graphbased.directed.petrinet.StochasticNet;
import org.processmining.models.graphbased.directed.petrinet.elements.Place;
import org.processmining.models.graphbased.directed.petrinet.elements.Transition;
import org.processmining.models.graphbased.directed.petrinet.impl.PetrinetFactory;
import org.processmining.models.graphbased.directed.petrinet.impl.StochasticNetImpl;
import org.processmining.models.semantics.petrinet.Marking;
import org.processmining.slpnnative.ComplianceResult;
import org.processmining.slpnnative.ConformanceResult;
import org.processmining.slpnnative.Fixtures;
import org.processmining.slpnnative.LikeliestTraces;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.Outcomes;
import org.processmining.slpnnative.SampleOptions;
import org.processmining.slpnnative.Simulated;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.prom.view.EstimateTable;
import org.processmining.slpnnative.prom.view.RangeTable;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/** The nets of ProM's miners and estimators, as its real classes. */
public class MinedNetsTest {
    private final List<Object> record = new ArrayList<>();
    private final PluginContext context = Fakes.context(record);
    private final XLog log = Fakes.log("a", "a", "a", "");

    /** Adds two rival transitions, and returns the place that they take from. */
    private static Place choice(PetrinetGraph net, Transition visible, Transition silent) {
        Place start = net.addPlace("start");
        silent.setInvisible(true);
        net.addArc(start, visible);
        net.addArc(start, silent);
        return start;
    }

    @Test
    public void aPlainNetIsMeasuredWithAWarningAndFitted() {
        Petrinet net = PetrinetFactory.newPetrinet("");
        Marking initial =
                new Marking(Collections.singleton(choice(net, net.addTransition("a"), net.addTransition("tau"))));
        assertClose(0.75, new UemscPlugin().run(context, log, net, initial).getUemsc());
        assertContains(record.toString(), "no weights", FitPlugin.NAME);
        Object[] fit = new FitPlugin().run(context, log, new AcceptingPetriNetImpl(net, initial, new Marking()));
        ConformanceResult result = (ConformanceResult) fit[1];
        assertEquals(1, result.getUemsc(), 1e-4);
        assertEquals(Collections.emptyList(), result.getWarnings());
        assertClose(
                result.getUemsc(),
                new NativePlugins()
                        .conformance(context, log, (StochasticLabelledPetriNet) fit[0])
                        .getUemsc());
        assertThrows(
                IllegalArgumentException.class,
                () -> PetriNetAdapters.toNet(PetrinetFactory.clonePetrinet(net), initial));
    }

    @Test
    public void anImportedModelKeepsItsNamedEvents() {
        try (Net model = Net.read(Fixtures.PROJECT.resolve("tests/reported/named-events.bpmn"))) {
            StochasticLabelledPetriNet net = ProMNets.convert(model);
            assertEquals(
                    "[a, b, claim done, claim in]",
                    NetSource.of(net).activities().toString());
            assertClose(
                    0.75,
                    NetTasks.probabilityOf(NetSource.of(net).open(), "ltl", "\"claim in\" & X a", Options.defaults())
                            .getValue());
        }
    }

    @Test
    public void aFittedNetKeepsItsPlacesNamesAndWarnsIfItIsFarOff() {
        Petrinet net = PetrinetFactory.newPetrinet("");
        Transition only = net.addTransition("a");
        net.addArc(net.addPlace("start"), only);
        net.addArc(only, net.addPlace("done"));
        Object[] fit = new FitPlugin().run(context, log, net, new Marking());
        Outcomes outcomes = new NativePlugins().outcomes(context, (StochasticLabelledPetriNet) fit[0]);
        assertContains(outcomes.getProbabilities().toString(), "[done]");
        assertContains(
                outcomes.getWarnings().toString(), "far from the log: \"a\" is in 75%", "find a net from the log");
    }

    @Test
    public void aDiscoveredNetKnowsItsLogAndItsChangedCopyDoesNot() {
        NativePlugins plugins = new NativePlugins();
        StochasticLabelledPetriNet net =
                (StochasticLabelledPetriNet) new MinerPlugin().run(context, Fakes.log("a b", "a b", "a c", "d"))[0];
        assertClose(
                2 / 3.0,
                plugins.specification(context, net, "ltl", "F b", "F a")
                        .getLogShare()
                        .get()
                        .getShare());
        assertClose(
                0.5,
                plugins.outcomes(context, net)
                        .getLastActivities()
                        .get()
                        .getRows()
                        .get(0)
                        .getLogShare()
                        .get()
                        .getShare());
        Simulated estimated = QuestionTasks.estimates(
                        context, NetSource.of(net), "ltl", "F b", "F a", SampleOptions.ofRuns(20_000))
                .getEstimates()
                .get("F b, given F a");
        assertEquals(2 / 3.0, estimated.getEstimate(), 0.02);
        assertClose(
                0.75, new LogSharePlugin().run(context, log, "ltl", "F a", " ").getValue());
        assertClose(
                1, new LogSharePlugin().run(context, log, "regex", "a", ". .*").getValue());
        assertClose(0.75, new LikeliestPlugin().run(context, log, 1).getCovered());
        String file = Fixtures.PROJECT.resolve("examples/order-to-cash.decl").toString();
        ComplianceResult counted = new CompliancePlugin().run(context, Fakes.log("open", "open pay"), file);
        assertEquals(2, counted.getVerdicts().get(0).getLogShare().get().getCases());
        StochasticLabelledPetriNet changed = new WhatIfPlugin().run(context, net, "d", 0.0);
        assertClose(1, plugins.specification(context, changed, "ltl", "F a").getValue());
        assertEquals(
                Optional.empty(),
                plugins.specification(context, changed, "ltl", "F a").getLogShare());
    }

    @Test
    public void theFinalMarkingsOfAnAcceptingNetCount() {
        Petrinet net = PetrinetFactory.newPetrinet("");
        Transition visible = net.addTransition("a");
        Transition silent = net.addTransition("tau");
        Marking initial = new Marking(Collections.singleton(choice(net, visible, silent)));
        Place done = net.addPlace("done");
        net.addArc(visible, done);
        net.addArc(silent, net.addPlace("lost"));
        AcceptingPetriNetImpl accepting =
                new AcceptingPetriNetImpl(net, initial, new Marking(Collections.singleton(done)));
        assertClose(0.5, new UemscPlugin().run(context, log, accepting).getUemsc());
        assertClose(0.5, new OutcomesPlugin().run(context, accepting).getStuckProbability());
        assertContains(
                assertThrows(IllegalArgumentException.class, () -> new FitPlugin().run(context, log, accepting))
                        .getMessage(),
                "stuck at [lost]");
        NetSource anywhere = GraphConverter.sourceOf(accepting).ignoring(NetSource.Feature.FINAL_MARKINGS);
        assertClose(0.75, LogTasks.conformance(context, log, anywhere, null).getUemsc());
    }

    @Test
    public void aRaceGoesByRatesButTheDropInByWeightsAlone() throws InterruptedException {
        StochasticNet net = new StochasticNetImpl("");
        net.setExecutionPolicy(StochasticNet.ExecutionPolicy.RACE_ENABLING_MEMORY);
        Place start = choice(
                net,
                net.addTimedTransition("a", 3, StochasticNet.DistributionType.EXPONENTIAL, 3),
                net.addTimedTransition("tau", 1, StochasticNet.DistributionType.EXPONENTIAL, 1));
        Marking initial = new Marking(Collections.singleton(start));
        assertClose(0.5, new UemscPlugin().run(context, log, net, initial).getUemsc());
        net.addArc(start, net.addImmediateTransition("b", 4));
        XLog both = Fakes.log("a", "a", "a", "", "b", "b", "b", "b");
        EMSCParametersLogModel parameters = new EMSCParametersLogModelDefault();
        assertEquals(
                1,
                NativeEarthMovers.measureLogModel(both, net, initial, parameters, Fakes.NEVER)
                        .getSimilarity(),
                1e-9);
    }

    @Test
    public void aStochasticNetKeepsItsWeightsAndPriorities() {
        StochasticNet net = new StochasticNetImpl("");
        net.setExecutionPolicy(StochasticNet.ExecutionPolicy.GLOBAL_PRESELECTION);
        choice(net, net.addImmediateTransition("a", 3), net.addImmediateTransition("tau", 1));
        assertClose(1, new UemscPlugin().run(context, log, net, new Marking()).getUemsc());
        assertContains(record.toString(), "only source place");
        net.addArc(
                net.getPlaces().iterator().next(),
                net.addTimedTransition("late", 100, StochasticNet.DistributionType.EXPONENTIAL, 1));
        assertClose(1, new UemscPlugin().run(context, log, net, new Marking()).getUemsc());
        assertContains(
                assertThrows(IllegalArgumentException.class, () -> new FitPlugin()
                                .run(context, log, net, new Marking()))
                        .getMessage(),
                "priority",
                "late");
        assertClose(
                4 / 104.0,
                LogTasks.conformance(
                                context,
                                log,
                                GraphConverter.sourceOf(net, null).ignoring(NetSource.Feature.PRIORITIES),
                                null)
                        .getUemsc());
    }

    @Test
    public void aNetIsSimulatedListedAndVaried() {
        Petrinet net = PetrinetFactory.newPetrinet("");
        Marking initial =
                new Marking(Collections.singleton(choice(net, net.addTransition("a"), net.addTransition("tau"))));
        XLog drawn = new SamplePlugin().run(context, net, initial, 400, 1);
        assertEquals(400, drawn.size());
        assertEquals(1, new UemscPlugin().run(context, drawn, net, initial).getUemsc(), 0.1);
        LikeliestTraces likeliest = new LikeliestPlugin().run(context, net, initial, 5);
        assertEquals(2, likeliest.getTraces().size());
        RangeTable ranges = new UncertaintyPlugin().run(context, net, initial, "ldl", "<a>end", 0.5);
        assertClose(0.75, ranges.getRanges().get("<a>end").getReached().getUpper());
        EstimateTable estimates = new EstimatePlugin().run(context, net, initial, "outcomes", "", 100);
        assertEquals(1, estimates.getEstimates().get("[]").getEstimate(), 0);
    }

    @Test
    public void specialAndHeavyArcsCount() {
        ResetInhibitorNet net = PetrinetFactory.newResetInhibitorNet("");
        Place pile = net.addPlace("pile");
        Place running = net.addPlace("running");
        Transition take = net.addTransition("take");
        Transition clear = net.addTransition("clear");
        net.addArc(pile, take, 2);
        net.addArc(running, clear);
        net.addResetArc(pile, clear);
        net.addInhibitorArc(running, net.addTransition("blocked"));
        net.addArc(
                pile,
                net.getTransitions().stream().reduce((first, last) -> last).get());
        Net converted = PetriNetAdapters.toNet(net, new Marking(Arrays.asList(pile, pile, pile, running)));
        assertClose(0.5, Slpn.traceProbability(converted, "take", "clear").getValue());
        assertClose(0.5, Slpn.traceProbability(converted, "clear").getValue());
    }
}
