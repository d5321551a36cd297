package org.processmining.slpnnative;

import com.sun.management.OperatingSystemMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The Java side of {@code benches/wide.py}. Each line of its input has a command, a net, two logs, a Declare file, a
 * constraint and a trace. It prints the call's CPU seconds and elapsed seconds, with the reading of its files, and how
 * it ended.
 */
public final class WideBenchmark {
    private static final OperatingSystemMXBean SYSTEM =
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);

    private final String[] words;
    private final Options options;

    private WideBenchmark(String line, long mostSeconds) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(mostSeconds);
        words = line.split("\t");
        options = Options.defaults().withCanceller(() -> System.nanoTime() > deadline);
    }

    public static void main(String[] arguments) throws IOException {
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
            lines.lines().forEach(line -> {
                long before = SYSTEM.getProcessCpuTime();
                long started = System.nanoTime();
                String outcome = new WideBenchmark(line, Long.parseLong(arguments[0])).outcome();
                double elapsed = (System.nanoTime() - started) / 1e9;
                System.out.println((SYSTEM.getProcessCpuTime() - before) / 1e9 + "\t" + elapsed + "\t" + outcome);
            });
        }
    }

    private String outcome() {
        try {
            callOnLogs();
            return "";
        } catch (CancelledException e) {
            return "stopped";
        } catch (LimitExceededException e) {
            return "limit";
        } catch (SlpnException e) {
            return "refused";
        }
    }

    private Path file(int index) {
        return Paths.get(words[index]);
    }

    private void callOnLogs() {
        switch (words[0]) {
            case "discover":
                try (EventLog log = EventLog.read(file(2))) {
                    Slpn.discover(log, options).close();
                }
                break;
            case "emsc of logs":
            case "changes":
                try (EventLog log = EventLog.read(file(2));
                        EventLog other = EventLog.read(file(3))) {
                    if ("changes".equals(words[0])) {
                        Slpn.logChanges(log, other, options);
                    } else {
                        Slpn.emsc(log, other, options);
                    }
                }
                break;
            default:
                try (Net net = Net.read(file(1))) {
                    callOn(net);
                }
        }
    }

    private void callOn(Net net) {
        List<String> trace = Arrays.asList(words).subList(6, words.length);
        switch (words[0]) {
            case "trace":
                Slpn.traceProbability(net, trace, options);
                break;
            case "spec":
                Slpn.specificationProbability(net, Specification.declare(words[5]), options);
                break;
            case "range":
                Slpn.specificationRange(net, Specification.declare(words[5]), WeightIntervals.relative(0.2), options);
                break;
            case "comply":
                Slpn.compliance(net, DeclareModel.read(file(4)), options);
                break;
            case "outcomes":
                Slpn.outcomes(net, options);
                break;
            case "likeliest":
                Slpn.likeliestTraces(net, 20, options);
                break;
            case "sample":
                Slpn.writeSample(net, SampleOptions.ofRuns(10_000), file(1).resolveSibling("out.slang"), options);
                break;
            default:
                try (EventLog log = EventLog.read(file(2))) {
                    callOn(net, log);
                }
        }
    }

    private void callOn(Net net, EventLog log) {
        switch (words[0]) {
            case "uemsc":
                Slpn.uemsc(net, log, options);
                break;
            case "conformance":
                Slpn.conformance(net, log, options);
                break;
            case "test":
                Slpn.testUemsc(net, log, TestOptions.ofRepeats(19), options);
                break;
            case "estimate":
                Slpn.estimateUemsc(net, log, SampleOptions.ofRuns(1_000_000), options);
                break;
            case "emsc":
                Slpn.emsc(net, log, options);
                break;
            case "activities":
                Slpn.activities(net, log, options);
                break;
            case "explain":
                Slpn.alignments(net, log, options);
                break;
            case "cases":
                Slpn.oddCases(net, log, options);
                break;
            case "weight costs":
                Slpn.drawNet(net, Slpn.weightCosts(net, log, options), options);
                break;
            case "fit":
                Slpn.fit(net, log, options).close();
                break;
            case "likelihood fit":
                Slpn.fit(net, log, FitOptions.defaults().withObjective(Objective.LIKELIHOOD), options)
                        .close();
                break;
            case "duration":
                try (Net beside = net.withLog(log, options)) {
                    Slpn.duration(beside, options);
                }
                break;
            default:
                throw new IllegalArgumentException("no call is named " + words[0]);
        }
    }
}
