package org.processmining.slpnnative;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.processmining.slpnnative.Fixtures.assertClose;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Uncertain weights, random runs, the likeliest traces and exported chains, on a choice of odds 3 to 1. */
public final class QuestionsTest {
    private static final Options OPTIONS = Options.defaults();
    private static final List<String> PAY = Arrays.asList("pay");

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private final Net net = choice();

    private static Net choice() {
        NetBuilder builder = Net.builder();
        int start = builder.addPlace("start", 1);
        builder.addTransition("pay", 3).from(start).to(builder.addPlace("paid", 0));
        builder.addTransition("cancel", 1).from(start);
        return builder.build();
    }

    @Test
    public void uncertainWeightsGiveRangesAndVerdicts() throws IOException {
        Path file = Files.write(folder.newFile().toPath(), Arrays.asList("cancel,1,3"));
        WeightIntervals weights =
                WeightIntervals.relative(0).withFile(net, file).with(0, 1, 3);
        ProbabilityRange range = Slpn.traceRange(net, PAY, weights, OPTIONS);
        assertClose(0.25, range.getOuter().getLower());
        assertArrayEquals(new double[] {3, 1}, range.getHighestWeights(), 0);
        Specification paid = Specification.ldlf("<pay>end");
        assertEquals(
                range.getReached(),
                Slpn.specificationRange(net, paid, weights, OPTIONS).getReached());
        assertEquals(2, Slpn.outcomeRanges(net, weights, OPTIONS).getOutcomes().size());
        DeclareModel model =
                DeclareModel.builder().add(paid, Operator.AT_LEAST, 0.5).build();
        assertEquals(
                Robustness.DEPENDS,
                Slpn.robustCompliance(net, model, weights, OPTIONS).get(0).getRobustness());
        assertContains(
                assertThrows(
                                InvalidInputException.class,
                                () -> Slpn.traceRange(net, PAY, weights.with(1, 2, 1), OPTIONS))
                        .getMessage(),
                "cancel",
                "reversed");
    }

    @Test
    public void aSampleIsTheSameInMemoryInAFileAndInAnEstimate() {
        SampleOptions sampling = SampleOptions.ofRuns(400).withSeed(-5);
        Sample sample = Slpn.sample(net, sampling, OPTIONS);
        Path file = folder.getRoot().toPath().resolve("log.xes.gz");
        assertEquals(400, Slpn.writeSample(net, sampling, file, OPTIONS).getCases());
        assertEquals(
                Slpn.uemsc(net, sample.openLog()).getValue(),
                Slpn.uemsc(net, EventLog.read(file)).getValue(),
                0);
        double share = Collections.frequency(sample.getTraces(), PAY) / 400.0;
        assertEquals(0.75, share, 0.1);
        assertClose(share, Slpn.estimateTrace(net, PAY, sampling, OPTIONS).getEstimate());
        assertClose(
                share,
                Slpn.estimateSpecification(net, Specification.ltlf("pay"), sampling, OPTIONS)
                        .getEstimate());
        assertClose(
                share,
                Slpn.estimateOutcomes(net, sampling, OPTIONS)
                        .getOutcomes()
                        .values()
                        .iterator()
                        .next()
                        .getEstimate());
        assertClose(
                1, Slpn.estimateUemsc(net, sample.openLog(), sampling, OPTIONS).getEstimate());
    }

    @Test
    public void samplingCanBeCancelled() {
        AtomicInteger polls = new AtomicInteger();
        Options impatient = OPTIONS.withMaxWork(Long.MAX_VALUE).withCanceller(() -> polls.incrementAndGet() > 3);
        assertThrows(
                CancelledException.class,
                () -> Slpn.estimateTrace(net, PAY, SampleOptions.ofRuns(Long.MAX_VALUE), impatient));
    }

    @Test
    public void tracesAndChainsAreListed() {
        assertEquals(
                "[0.75 [pay], 0.25 [cancel]]",
                Slpn.likeliestTraces(net, 5, OPTIONS).toString());
        assertEquals(1, Slpn.likeliestTraces(net, 5, 0.7, OPTIONS).getTraces().size());
        Path file = folder.getRoot().toPath().resolve("chain.drn");
        assertEquals(
                "[[paid], []]",
                Slpn.exportChain(net, file, OPTIONS).getOutcomes().toString());
        assertEquals(
                1,
                Slpn.exportChain(net, Specification.ltlf("pay"), file, OPTIONS)
                        .getOutcomes()
                        .size());
    }
}
