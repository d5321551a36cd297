package org.processmining.slpnnative;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;
import static org.processmining.slpnnative.Fixtures.example;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class ApiTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private static InputStream stream(String text) {
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    public void aResultHasEachVariantAndOutlivesItsInputs() throws IOException {
        ConformanceResult result;
        try (Net net = Fixtures.choice();
                EventLog log = EventLog.builder()
                        .addTrace("a")
                        .addTrace(Arrays.asList("b"), 2)
                        .addEvent("b")
                        .endTrace()
                        .build()) {
            result = Slpn.conformance(net, log);
        }
        assertEquals(0.5, result.getUemsc(), 0);
        assertTrue(result.isExact());
        assertClose(0.75, result.getChiSquared().getLower());
        assertClose(1 - Math.sqrt(1 - Math.sqrt(0.75)), result.getHellinger().getLower());
        Variant second = result.getVariants().get(1);
        assertEquals("[b]: log 0.75, net 0.25", second.toString());
        assertEquals(3, second.getCount().getAsLong());
        Path table = folder.newFile().toPath();
        result.writeCsv(table);
        assertContains(Files.readAllLines(table).get(1), "\"[\"\"b\"\"]\",1,3,0.75,0.25,0.25,");
    }

    @Test
    public void everyKindOfArcAndPriorityCrosses() {
        NetBuilder builder = Net.builder();
        int tokens = builder.addPlace(300);
        int flag = builder.addPlace(0);
        builder.addTransition("take", 1).priority(1).input(tokens, 200).output(flag, 2);
        builder.addTransition("blocked", 1).inhibitor(flag, 2).from(tokens);
        builder.addTransition("clear", 1).from(tokens).reset(tokens);
        try (Net net = builder.build()) {
            assertEquals(1, Slpn.traceProbability(net, "take", "clear").getValue(), 0);
            assertEquals(
                    "outcomes {[p1=2]=1.0}, livelock 0.0", Slpn.outcomes(net).toString());
            assertContains(
                    assertThrows(
                                    InvalidInputException.class,
                                    () -> net.writeSlpn(folder.newFile().toPath()))
                            .getMessage(),
                    "cannot hold");
        }
    }

    @Test
    public void orderToCashHasTheValuesOfItsEquations() {
        try (Net net = Net.read(example("order-to-cash.pnml"));
                DeclareModel model = DeclareModel.read(example("order-to-cash.decl"))) {
            Outcomes outcomes = Slpn.outcomes(net);
            assertArrayEquals(
                    new double[] {7 / 11.0, 3 / 11.0, 1 / 11.0},
                    outcomes.getProbabilities().values().stream()
                            .mapToDouble(p -> p)
                            .toArray(),
                    1e-14);
            assertClose(4 / 11.0, outcomes.getProbability(marking -> marking.getTokens(13) == 0));
            assertClose(
                    1 / 48.0,
                    Slpn.traceProbability(net, "open", "finalize", "ack accept", "finalize", "ack reject")
                            .getValue());
            ComplianceResult result = Slpn.compliance(net, model);
            assertEquals(
                    Arrays.asList(true, true, false),
                    result.getVerdicts().stream()
                            .map(ComplianceResult.Verdict::isSatisfied)
                            .collect(Collectors.toList()));
            assertClose(1 / 132.0, result.getDistance().getAsDouble());
            assertEquals(
                    Arrays.asList(true, false, true),
                    result.getScenarios().get(1).getHolds());
        }
    }

    @Test
    public void everyKindOfSpecificationAgrees() {
        Specification dfa = Specification.dfa(0)
                .transition(0, "pay", 1)
                .otherwise(0, 0)
                .otherwise(1, 1)
                .accepting(1)
                .build();
        try (Net net = Net.read(example("order-to-cash.pnml"))) {
            for (Specification paid : Arrays.asList(
                    dfa,
                    Specification.ltlf("F pay"),
                    Specification.regex(".* pay .*"),
                    Specification.declare("Existence[pay]"),
                    Specification.readDfa(example("paid.json")))) {
                assertClose(1 / 11.0, Slpn.specificationProbability(net, paid).getValue());
                assertContains(Slpn.drawReachabilityGraph(net, paid, Options.defaults()), "[paid]\\nq");
            }
            assertContains(Slpn.drawReachabilityGraph(net, Options.defaults()), "[paid]\", peripheries=2");
            for (Operator operator : Operator.values()) {
                ComplianceResult.Verdict verdict = Slpn.compliance(
                                net,
                                DeclareModel.builder().add(dfa, operator, 0.5).build())
                        .getVerdicts()
                        .get(0);
                assertEquals(operator.getSymbol().matches("<.?|!="), verdict.isSatisfied());
                assertEquals(operator, verdict.getOperator());
            }
            assertTrue(Slpn.compliance(
                            net,
                            DeclareModel.builder().add(dfa, Operator.LESS, 0).build())
                    .isUnsatisfiable());
        }
        assertEquals(
                5,
                assertThrows(InvalidInputException.class, () -> Specification.ltlf("F a b"))
                        .getColumn());
    }

    @Test
    public void livelockIsShownAndStopsCompliance() {
        NetBuilder builder = Net.builder();
        int start = builder.addPlace(1);
        int trap = builder.addPlace("trap", 0);
        builder.addTransition("a", 3).from(start);
        builder.addSilentTransition(1).from(start).to(trap);
        builder.addSilentTransition(1).from(trap).to(trap);
        try (Net net = builder.build();
                DeclareModel model =
                        DeclareModel.read(stream("Init[a]"), "rules", ReadOptions.defaults(), Options.defaults())) {
            assertEquals("[trap]", Slpn.outcomes(net).getLivelockMarking().get().toString());
            assertEquals(
                    0.25,
                    assertThrows(LivelockException.class, () -> Slpn.compliance(net, model))
                            .getProbability(),
                    0);
        }
    }

    @Test
    public void tooManyMarkingsGiveBoundsOrAnErrorWithBounds() {
        NetBuilder builder = Net.builder();
        int start = builder.addPlace(1);
        builder.addSilentTransition(1).from(start).to(start, builder.addPlace(0));
        builder.addTransition("a", 1).from(start);
        try (Net net = builder.build();
                EventLog log = EventLog.builder().addTrace("a").build()) {
            Estimate result = Slpn.uemsc(net, log, Options.defaults().withMaxMarkings(999));
            assertTrue(!result.isExact()
                    && result.getValue() > 1 - 1e-9
                    && result.getBounds().getUpper() == 1);
            assertContains(result.toString(), "bounded");
            Options tiny = Options.defaults().withMaxMarkings(30);
            LimitExceededException error = assertThrows(LimitExceededException.class, () -> Slpn.uemsc(net, log, tiny));
            assertContains(error.getMessage(), "is unbounded: place \"p1\"");
            assertTrue(error.getBounds().get().getLower() > 0.9);
            assertFalse(Slpn.uemsc(net, log, tiny.withTolerance(0.1)).isExact());
        }
    }

    @Test
    public void eachLimitReachesTheEngine() {
        Options base = Options.defaults();
        try (Net net = Fixtures.parallelLoops(4)) {
            assertContains(
                    assertThrows(LimitExceededException.class, () -> Slpn.outcomes(net, base.withMaxMemoryMb(0)))
                            .getMessage(),
                    "withMaxMemoryMb");
            assertContains(
                    assertThrows(LimitExceededException.class, () -> Slpn.outcomes(net, base.withMaxWork(1)))
                            .getMessage(),
                    "withMaxWork");
        }
        Map<String, Options> limits = new HashMap<>();
        limits.put("withMaxAutomatonStates", base.withMaxAutomatonStates(1));
        limits.put("withMaxNesting", base.withMaxNesting(0));
        limits.put("withMaxLineBytes", base.withMaxLineBytes(1));
        limits.forEach((name, options) -> assertContains(
                assertThrows(LimitExceededException.class, () -> Specification.ltlf("F(a)", options))
                        .getMessage(),
                name));
    }

    @Test
    public void everyAnalysisWorksWithAndWithoutOptions() throws NoSuchMethodException {
        int checked = 0;
        for (Method method : Slpn.class.getDeclaredMethods()) {
            List<Class<?>> others = new ArrayList<>(Arrays.asList(method.getParameterTypes()));
            if (Modifier.isPublic(method.getModifiers()) && !method.isVarArgs()) {
                if (!others.remove(Options.class)) {
                    others.add(Options.class);
                }
                Method twin = Slpn.class.getMethod(method.getName(), others.toArray(new Class<?>[0]));
                assertEquals(method.getReturnType(), twin.getReturnType());
                checked++;
            }
        }
        assertTrue(checked > 60);
    }

    @Test
    public void newWeightsAreEvaluatedAndTheEngineLogsWhatItExplored() {
        List<String> records = new ArrayList<>();
        Logger logger = Logger.getLogger("org.processmining.slpnnative");
        logger.setLevel(Level.FINE);
        logger.setFilter(record -> !records.add(record.getMessage()));
        try (PreparedConformance prepared = Slpn.prepareConformance(Fixtures.choice(), Fixtures.evenLog())) {
            assertEquals(0.75, prepared.uemsc(new double[] {3, 1, 2}).getLower(), 0);
            assertEquals(1, prepared.conformance(new double[] {5, 5, 2}).getUemsc(), 0);
            assertEquals(0.5, prepared.uemsc(new double[] {0, 1, 2}).getLower(), 0);
        } finally {
            logger.setLevel(null);
            logger.setFilter(null);
        }
        records.removeIf(record -> !record.startsWith("solved"));
        // A zero weight takes a marking away.
        assertContains(records.get(1), "over 3 markings");
        assertContains(records.get(2), "over 2 markings");
    }

    @Test
    public void filesAreReadWithOptionsAndWarningsReachTheResult() throws IOException {
        ReadOptions format = ReadOptions.defaults()
                .withSeparator('~')
                .withCaseColumn("id")
                .withClassifier("what")
                .withTimeColumn("when")
                .withDateOrder(ReadOptions.DateOrder.MDY)
                .withEncoding("utf-8")
                .withSilent("open", "ack reject")
                .withTimed(ReadOptions.Timed.RATE);
        try (EventLog log = EventLog.read(
                        stream("id~what~when\n1~B~02/01/2024\n1~A~01/02/2024\n"), "log", format, Options.defaults());
                Net net = Net.read(example("order-to-cash.slpn"), format, Options.defaults());
                Net choice = Fixtures.choice()) {
            assertNull(net.getLabels().get(0));
            assertEquals(16, net.getPlaceCount());
            ConformanceResult result = Slpn.conformance(choice, log);
            assertEquals(Arrays.asList("a", "b"), result.getVariants().get(0).getActivities());
            assertContains(result.getWarnings().get(0), "letter case");

            Path file = folder.newFile().toPath();
            log.writeSlang(file);
            assertEquals(2, EventLog.read(file).getEventCount());
            choice.writeSlpn(file);
            assertArrayEquals(new double[] {3, 1, 2}, Net.read(file).getWeights(), 0);
        }
    }

    @Test
    public void aBadFileNamesItselfAndTheLine() throws IOException {
        Path file = Files.write(folder.newFile().toPath(), Arrays.asList("1", "1", "1", "label a", "-2"));
        InvalidInputException error = assertThrows(InvalidInputException.class, () -> Net.read(file));
        assertEquals(file.toString(), error.getFile().get());
        assertEquals(5, error.getLine());
        assertThrows(FileAccessException.class, () -> EventLog.read(file.resolveSibling("missing")));
    }

    @Test
    public void theCorpusHasItsKnownValues() throws IOException {
        for (String[] row : Fixtures.table(Fixtures.data("corpus/expected.tsv"))) {
            try (Net net = Net.read(Fixtures.data("corpus/" + row[0]));
                    EventLog log = EventLog.read(Fixtures.data("corpus/" + row[1]))) {
                Fixtures.assertAgrees(row, Slpn.conformance(net, log).getBounds());
            }
        }
    }
}
