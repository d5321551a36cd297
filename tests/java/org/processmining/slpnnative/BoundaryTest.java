package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.After;
import org.junit.Test;
import org.junit.function.ThrowingRunnable;

/** Misuse gives the right value or a Java exception, and the next call works. */
public class BoundaryTest {
    private static final Options DEFAULTS = Options.defaults();

    private final Net net = Fixtures.choice();
    private final EventLog log = Fixtures.evenLog();

    @After
    public void theNextCallWorks() {
        assertEquals(0.75, Slpn.uemsc(Fixtures.choice(), Fixtures.evenLog()).getValue(), 0);
    }

    private static void assertAllThrow(Class<? extends Throwable> type, ThrowingRunnable... calls) {
        for (int index = 0; index < calls.length; index++) {
            assertThrows("call " + index, type, calls[index]);
        }
    }

    /** A semantics with one transition, a, whose moves out of the initial marking are given. */
    private static Net semantics(Supplier<List<Semantics.Move>> moves) {
        return Net.of(new Semantics() {
            @Override
            public List<String> getLabels() {
                return Collections.singletonList("a");
            }

            @Override
            public byte[] getInitialMarking() {
                return new byte[] {1};
            }

            @Override
            public List<Move> getMoves(byte[] marking) {
                return marking.length == 1 ? moves.get() : Collections.emptyList();
            }
        });
    }

    private static List<Semantics.Move> move(int transition, double weight) {
        return Collections.singletonList(new Semantics.Move(transition, weight, new byte[0]));
    }

    /** An automaton that accepts everything that it has a state for. */
    private static Specification automaton(Supplier<Object> states) {
        return Specification.of(new Automaton<Object>() {
            @Override
            public Object getInitialState() {
                return states.get();
            }

            @Override
            public Object step(Object state, String activity) {
                return states.get();
            }

            @Override
            public boolean accepts(Object state) {
                return true;
            }
        });
    }

    /** Runs some code inside each kind of callback. Each call's value is 1 if that code returns. */
    private List<DoubleSupplier> callbacksRunning(Runnable code) {
        BooleanSupplier run = () -> {
            code.run();
            return false;
        };
        return Arrays.asList(
                () -> Slpn.traceProbability(semantics(() -> run.getAsBoolean() ? null : move(0, 1)), "a")
                        .getValue(),
                () -> Slpn.specificationProbability(net, automaton(run::getAsBoolean))
                        .getValue(),
                () -> Slpn.uemsc(net, log, DEFAULTS.withCanceller(run)).getValue() + 0.25,
                () -> Slpn.uemsc(net, log, DEFAULTS.withProgress((phase, fraction) -> code.run()))
                                .getValue()
                        + 0.25);
    }

    @Test
    public void nullArguments() {
        assertAllThrow(
                NullPointerException.class,
                () -> Slpn.conformance(null, log),
                () -> Slpn.conformance(net, null),
                () -> Slpn.conformance(net, log, null),
                () -> Slpn.traceProbability(net, "a", null),
                () -> Net.read(null),
                () -> Specification.ltlf(null),
                () -> EventLog.builder().addTrace("a", null),
                () -> Net.builder().addTransition(null, 1),
                () -> DEFAULTS.withCanceller(null),
                () -> Slpn.prepareConformance(net, log).uemsc(null));
        assertNull(Native.call(null, null));
    }

    @Test
    public void raggedAndOutOfRangeArguments() {
        NetBuilder dangling = Net.builder();
        dangling.addTransition("pay", 1).from(Integer.MAX_VALUE);
        assertContains(
                assertThrows(InvalidInputException.class, dangling::build).getMessage(), "transition 0", "pay");
        assertAllThrow(
                InvalidInputException.class,
                () -> Net.builder().addSilentTransition(1).from(-1),
                () -> EventLog.builder().build(),
                () -> EventLog.builder()
                        .addVariant(Arrays.asList("a"), Double.NaN)
                        .build(),
                () -> Slpn.prepareConformance(net, log).uemsc(new double[2]),
                () -> Slpn.prepareConformance(net, log).uemsc(new double[] {1, Double.NaN, 1}),
                () -> DeclareModel.builder()
                        .add(Specification.ltlf("a"), Operator.EQUAL, 2)
                        .build(),
                () -> new MarkovChain().addMove(0, 1, 0.7).addMove(0, 2, 0.7).reachProbability(0, DEFAULTS));
        assertAllThrow(
                IllegalArgumentException.class,
                () -> Net.builder().addPlace(-1),
                () -> DEFAULTS.withThreads(-1),
                () -> DEFAULTS.withTolerance(Double.NaN));
        assertThrows(
                LimitExceededException.class,
                () -> new MarkovChain().addGoal(Integer.MAX_VALUE).reachProbability(0, DEFAULTS));
    }

    @Test
    public void useAfterCloseAndDoubleClose() {
        PreparedConformance prepared = Slpn.prepareConformance(net, log);
        Specification specification = Specification.ltlf("a");
        DeclareModel model =
                DeclareModel.builder().add(specification, Operator.EQUAL, 1).build();
        for (int round = 0; round < 2; round++) {
            Arrays.<Runnable>asList(net::close, log::close, prepared::close, specification::close, model::close)
                    .forEach(Runnable::run);
        }
        assertAllThrow(
                IllegalStateException.class,
                () -> Slpn.outcomes(net),
                () -> Slpn.uemsc(Fixtures.choice(), log),
                () -> prepared.uemsc(new double[3]),
                () -> Slpn.specificationProbability(Fixtures.choice(), specification),
                () -> Slpn.compliance(Fixtures.choice(), model));
    }

    @Test
    public void closeDuringACall() {
        Options closing = DEFAULTS.withProgress((phase, fraction) -> {
            net.close();
            log.close();
        });
        assertEquals(0.75, Slpn.uemsc(net, log, closing).getValue(), 0);
    }

    @Test
    public void callbacksThatThrow() {
        Error error = new OutOfMemoryError("made up");
        for (DoubleSupplier call : callbacksRunning(() -> {
            throw error;
        })) {
            assertSame(error, assertThrows(Error.class, call::getAsDouble));
        }
    }

    @Test
    public void callbacksThatCallBack() {
        for (DoubleSupplier call :
                callbacksRunning(() -> assertEquals(0.75, Slpn.uemsc(net, log).getValue(), 0))) {
            assertEquals(1, call.getAsDouble(), 0);
        }
        AtomicReference<PreparedConformance> prepared = new AtomicReference<>();
        prepared.set(Slpn.prepareConformance(net, log, DEFAULTS.withProgress((phase, fraction) -> prepared.get()
                .uemsc(net.getWeights()))));
        assertThrows(IllegalStateException.class, () -> prepared.get().uemsc(net.getWeights()));
    }

    @Test
    public void callbacksThatRecurseWithoutEnd() throws Exception {
        AtomicReference<Options> options = new AtomicReference<>();
        options.set(DEFAULTS.withProgress((phase, fraction) -> Slpn.uemsc(net, log, options.get())));
        onSmallStack(() -> assertThrows(StackOverflowError.class, () -> Slpn.uemsc(net, log, options.get())));
    }

    @Test
    public void callbacksThatReturnNonsense() {
        for (List<Semantics.Move> moves : Arrays.asList(
                move(1, 1), move(-1, 1), move(0, -1), move(0, Double.NaN), move(0, Double.POSITIVE_INFINITY))) {
            assertContains(
                    assertThrows(InvalidInputException.class, () -> Slpn.outcomes(semantics(() -> moves)))
                            .getMessage(),
                    "transition");
        }
        assertAllThrow(
                NullPointerException.class,
                () -> Slpn.outcomes(semantics(() -> null)),
                () -> Slpn.outcomes(semantics(() -> Collections.singletonList(null))),
                () -> Slpn.specificationProbability(net, automaton(() -> null)));
        assertThrows(
                LimitExceededException.class,
                () -> Slpn.specificationProbability(
                        Fixtures.parallelLoops(1), automaton(Object::new), DEFAULTS.withMaxAutomatonStates(999)));
    }

    @Test
    public void aPanicInRust() {
        SlpnException error = assertThrows(SlpnException.class, Fixtures::causePanic);
        assertContains(error.getMessage(), "internal error", "unknown operation 999");
    }

    @Test
    public void awkwardLabels() {
        List<String> labels = Arrays.asList("a\0b", "a\0c", "a", "", "\uD83D\uDE00", "\uD83D\uDE01", "?");
        NetBuilder builder = Net.builder();
        int start = builder.addPlace(1);
        EventLogBuilder traces = EventLog.builder();
        for (int index = 0; index < labels.size(); index++) {
            builder.addTransition(labels.get(index), index + 1).from(start);
            traces.addTrace(labels.subList(index, index + 1), index + 1);
        }
        Net awkward = builder.build();
        assertEquals(labels, awkward.getLabels());
        assertEquals(1, Slpn.uemsc(awkward, traces.build()).getValue(), 1e-15);
        for (String half : Arrays.asList("\uD83D", "\uDE00x", "\uDE00\uD83D")) {
            assertContains(
                    assertThrows(InvalidInputException.class, () -> Slpn.traceProbability(awkward, half))
                            .getMessage(),
                    "surrogate");
        }
    }

    @Test
    public void sixteenThreadsShareOneNetAndLog() throws Exception {
        Net loops = Fixtures.parallelLoops(4);
        EventLog shared = Fixtures.manyVariants(500, 4);
        double expected = Slpn.uemsc(loops, Fixtures.manyVariants(500, 4)).getValue();
        PreparedConformance prepared = Slpn.prepareConformance(loops, shared);
        CyclicBarrier start = new CyclicBarrier(16);
        Callable<Void> work = () -> {
            start.await();
            for (int round = 0; round < 20; round++) {
                assertEquals(expected, Slpn.conformance(loops, shared).getUemsc(), 0);
                assertEquals(expected, prepared.uemsc(loops.getWeights()).getLower(), 0);
            }
            return null;
        };
        ExecutorService threads = Executors.newFixedThreadPool(16);
        for (Future<Void> done : threads.invokeAll(Collections.nCopies(16, work))) {
            done.get();
        }
        threads.shutdown();
    }

    private static <T> T onSmallStack(Callable<T> work) throws Exception {
        FutureTask<T> task = new FutureTask<>(work);
        new Thread(null, task, "small stack", 256 << 10).start();
        return task.get();
    }

    @Test
    public void aMillionSilentStepsOnASmallStack() throws Exception {
        NetBuilder builder = Net.builder();
        int done = builder.addPlace(0);
        builder.addSilentTransition(1).from(builder.addPlace(1_000_000)).to(done);
        builder.addTransition("a", 1).input(done, 1_000_000);
        try (Net chain = builder.build()) {
            assertEquals(
                    "1.0", onSmallStack(() -> Slpn.traceProbability(chain, "a").toString()));
            assertEquals(
                    1,
                    onSmallStack(() -> Slpn.specificationProbability(chain, Specification.ltlf("F a"))
                            .getValue()),
                    0);
        }
    }

    @Test
    public void cancelAndInterruptStopLongWork() {
        Net huge = Fixtures.parallelLoops(20);
        List<String> all =
                IntStream.range(0, 20).mapToObj(branch -> "a" + branch).collect(Collectors.toList());
        AtomicInteger polls = new AtomicInteger();
        assertThrows(
                CancelledException.class,
                () -> Slpn.traceProbability(huge, all, DEFAULTS.withCanceller(() -> polls.incrementAndGet() > 2)));
        Thread caller = Thread.currentThread();
        Options interrupting = DEFAULTS.withProgress((phase, fraction) -> {
            if (polls.incrementAndGet() > 5) {
                caller.interrupt();
            }
        });
        assertThrows(CancelledException.class, () -> Slpn.traceProbability(huge, all, interrupting));
        huge.close();
        assertTrue(Thread.interrupted());
    }
}
