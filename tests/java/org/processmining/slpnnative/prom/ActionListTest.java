package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deckfour.xes.model.XLog;
import org.junit.Test;
import org.processmining.acceptingpetrinet.models.AcceptingPetriNet;
import org.processmining.contexts.uitopia.annotations.UITopiaVariant;
import org.processmining.models.graphbased.directed.petrinet.PetrinetGraph;
import org.processmining.slpnnative.Fixtures;
import org.processmining.slpnnative.InvalidInputException;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;

/** What the desktop program lists, and what it asks on an import. */
public class ActionListTest {
    private static List<Method> entries() {
        return Stream.of(
                        NativePlugins.class,
                        UemscPlugin.class,
                        FitPlugin.class,
                        MinerPlugin.class,
                        LogSharePlugin.class,
                        DurationPlugin.class,
                        WhatIfPlugin.class,
                        EmscPlugin.class,
                        OutcomesPlugin.class,
                        SpecificationPlugin.class,
                        CompliancePlugin.class,
                        UncertaintyPlugin.class,
                        LikeliestPlugin.class,
                        SamplePlugin.class,
                        EstimatePlugin.class)
                .flatMap(type -> Arrays.stream(type.getMethods()))
                .filter(method -> method.isAnnotationPresent(UITopiaVariant.class))
                .collect(Collectors.toList());
    }

    @Test
    public void aLogAndANetGiveEachPlugInOnceAndWithNothingMissing() {
        for (Class<?> net :
                Arrays.asList(PetrinetGraph.class, AcceptingPetriNet.class, StochasticLabelledPetriNet.class)) {
            List<Integer> inputs = entries().stream()
                    .map(method -> Arrays.asList(method.getParameterTypes()))
                    .filter(types -> types.contains(net))
                    .map(types -> types.size() - (types.contains(XLog.class) ? 2 : 1))
                    .collect(Collectors.toList());
            assertEquals(Collections.nCopies(net == StochasticLabelledPetriNet.class ? 11 : 10, 1), inputs);
        }
    }

    @Test
    public void noTwoEntriesHaveOneName() {
        Stream<String> names = entries().stream()
                .map(method -> method.getAnnotation(UITopiaVariant.class).uiLabel());
        assertEquals(entries().size(), names.distinct().count());
    }

    @Test
    public void eachScenarioOnOfferCanBeRead() {
        Path file = Fixtures.PROJECT.resolve("tests/reported/two-plans.bpmn");
        Message refusal =
                assertThrows(InvalidInputException.class, () -> Net.read(file)).getDetail();
        assertTrue(ImportDialogs.canAsk(refusal));
        Stream<Net> nets = refusal.getValues().keySet().stream()
                .map(id -> Net.read(file, ReadOptions.defaults().withScenario(id), Options.defaults()));
        assertEquals(
                2, nets.map(net -> Arrays.toString(net.getWeights())).distinct().count());
    }

    @Test
    public void eachPoolOnOfferCanBeRead() {
        Path file = Fixtures.PROJECT.resolve("tests/options/pools.bpmn");
        Message refusal =
                assertThrows(InvalidInputException.class, () -> Net.read(file)).getDetail();
        Set<String> ids = refusal.getValues().keySet();
        assertTrue(ImportDialogs.canAsk(refusal));
        Stream<Net> nets =
                ids.stream().map(id -> Net.read(file, ReadOptions.defaults().withPool(id), Options.defaults()));
        assertEquals(2, nets.map(Net::getLabels).distinct().count());
    }
}
