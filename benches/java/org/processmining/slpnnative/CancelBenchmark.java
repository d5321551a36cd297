package org.processmining.slpnnative;

import java.util.Collections;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** How long after an interrupt each long phase returns, and the longest time in which it would not have noticed one. */
final class CancelBenchmark {
    private CancelBenchmark() {}

    static void run() throws InterruptedException {
        System.out.println(
                "\n| phase | worst delay of 10 interrupts, ms | longest time between polls, ms |\n|---|--:|--:|");
        Net huge = tiedLoops(40);
        Net dense = tiedLoops(10);
        Net reducible = Fixtures.parallelLoops(10);
        EventLog variants = Fixtures.manyVariants(20_000, 10);
        NetBuilder wandering = Net.builder();
        int running = wandering.addPlace(1);
        wandering.addSilentTransition(1e-6).from(running);
        for (int pile = 0; pile < 3; pile++) {
            int place = wandering.addPlace(0);
            wandering.addSilentTransition(1).from(running).to(running).to(place);
            wandering.addSilentTransition(1).from(place);
        }
        Net unbounded = wandering.build();
        DeclareModel.Builder constraints = DeclareModel.builder();
        for (int index = 0; index < 12; index++) {
            constraints.add(
                    Specification.declare("Existence" + (1 + index / 6) + "[a" + index % 6 + "]"),
                    Operator.EQUAL,
                    0.3 / (1 + index));
        }
        measure("parsing", options -> EventLog.read(
                        Fixtures.data("corpus/xes/roadfines.xes.gz"), ReadOptions.defaults(), options)
                .close());
        measure(
                "building an automaton",
                options -> Specification.regex(
                        ".* a" + String.join("", Collections.nCopies(20, " .")),
                        options.withMaxAutomatonStates(1 << 22)));
        measure("exploring", options -> Slpn.outcomes(huge, options));
        measure("eliminating", options -> Slpn.outcomes(dense, options));
        measure("solving", options -> Slpn.uemsc(dense, variants, options));
        measure("reduced walks", options -> Slpn.uemsc(reducible, variants, options));
        measure("fitting", options -> Slpn.fit(
                        reducible, variants, FitOptions.defaults().withObjective(Objective.UEMSC), options)
                .close());
        measure(
                "bounding",
                options -> Slpn.traceProbability(unbounded, Collections.emptyList(), options.withMaxMarkings(500_000)));
        measure("sampling", options -> Slpn.estimateOutcomes(huge, SampleOptions.ofRuns(100_000_000), options));
        measure("likeliest traces", options -> Slpn.likeliestTraces(tiedLoops(7), Integer.MAX_VALUE, options));
        measure(
                "uncertain weights",
                options -> Slpn.outcomeRanges(tiedLoops(7), WeightIntervals.relative(0.2), options));
        measure("delta analysis", options -> Slpn.compliance(Fixtures.parallelLoops(6), constraints.build(), options));
    }

    /** Parallel loops that all need one token, so that no choice is free and nothing can be reduced. */
    private static Net tiedLoops(int branches) {
        NetBuilder net = Net.builder();
        int tie = net.addPlace(1);
        for (int branch = 0; branch < branches; branch++) {
            int before = net.addPlace(1);
            int after = net.addPlace(0);
            net.addTransition("a" + branch, 1).from(before).to(after).from(tie).to(tie);
            net.addSilentTransition(1).from(before).to(after);
            net.addSilentTransition(1).from(after).to(before).from(tie).to(tie);
            net.addSilentTransition(1).from(after);
        }
        return net.build();
    }

    private static void measure(String phase, Consumer<Options> work) throws InterruptedException {
        long worstDelay = 0;
        AtomicLong longestGap = new AtomicLong();
        for (int round = 1; round <= 10; round++) {
            Thread worker = new Thread(() -> repeatUntilCancelled(work, longestGap));
            worker.start();
            Thread.sleep(round * 170L);
            long interrupted = System.nanoTime();
            worker.interrupt();
            worker.join();
            worstDelay = Math.max(worstDelay, System.nanoTime() - interrupted);
        }
        System.out.printf(Locale.ROOT, "| %s | %.0f | %.0f |%n", phase, worstDelay / 1e6, longestGap.get() / 1e6);
    }

    private static void repeatUntilCancelled(Consumer<Options> work, AtomicLong longestGap) {
        AtomicLong lastPoll = new AtomicLong(System.nanoTime());
        Options options = Options.defaults()
                .withProgress((phase, fraction) -> longestGap.accumulateAndGet(
                        System.nanoTime() - lastPoll.getAndSet(System.nanoTime()), Math::max));
        while (!Thread.currentThread().isInterrupted()) {
            try {
                work.accept(options);
            } catch (CancelledException | LimitExceededException e) {
                // The loop tells the two apart.
            }
        }
    }
}
