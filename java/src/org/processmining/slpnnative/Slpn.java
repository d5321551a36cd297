package org.processmining.slpnnative;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * The analyses. Each returns an exact value or true bounds, unless its name or its result says that it estimates,
 * or throws an {@link SlpnException}. Interrupting the calling thread cancels it.
 */
public final class Slpn {
    private Slpn() {}

    /** Returns uEMSC, the other conformance measures, and each variant's log and net probability. */
    public static ConformanceResult conformance(Net net, EventLog log) {
        return conformance(net, log, Options.defaults());
    }

    /** Returns uEMSC, the other conformance measures, and each variant's log and net probability. */
    public static ConformanceResult conformance(Net net, EventLog log, Options options) {
        Call call = new Call(options);
        return new ConformanceResult(Wire.conformance(call, net.in(call), log.handle()), log.variants(), net.copier());
    }

    /** Returns uEMSC alone, which is sooner on a net that only has bounds. */
    public static Estimate uemsc(Net net, EventLog log) {
        return uemsc(net, log, Options.defaults());
    }

    /** Returns uEMSC alone, which is sooner on a net that only has bounds. */
    public static Estimate uemsc(Net net, EventLog log, Options options) {
        Call call = new Call(options);
        Wire.EstimateReply reply = Wire.uemsc(call, net.in(call), log.handle());
        return new Estimate(reply.number, reply.warnings);
    }

    /** Returns earth movers' conformance as true bounds if it can, and else as a confidence interval that says so. */
    public static EmscResult emsc(Net net, EventLog log) {
        return emsc(net, log, EmscOptions.defaults(), Options.defaults());
    }

    /** Returns earth movers' conformance as true bounds if it can, and else as a confidence interval that says so. */
    public static EmscResult emsc(Net net, EventLog log, Options options) {
        return emsc(net, log, EmscOptions.defaults(), options);
    }

    /** Returns earth movers' conformance as true bounds if it can, and else as a confidence interval that says so. */
    public static EmscResult emsc(Net net, EventLog log, EmscOptions asked) {
        return emsc(net, log, asked, Options.defaults());
    }

    /** Returns earth movers' conformance as true bounds if it can, and else as a confidence interval that says so. */
    public static EmscResult emsc(Net net, EventLog log, EmscOptions asked, Options options) {
        Call call = new Call(options);
        return Wire.emsc(call, net.in(call), log.handle(), asked);
    }

    /** Returns the earth movers' conformance of two logs, which is exact within the limits. */
    public static EmscResult emsc(EventLog first, EventLog second) {
        return emsc(first, second, EmscOptions.defaults(), Options.defaults());
    }

    /** Returns the earth movers' conformance of two logs, which is exact within the limits. */
    public static EmscResult emsc(EventLog first, EventLog second, Options options) {
        return emsc(first, second, EmscOptions.defaults(), options);
    }

    /** Returns the earth movers' conformance of two logs, which is exact within the limits. */
    public static EmscResult emsc(EventLog first, EventLog second, EmscOptions asked) {
        return emsc(first, second, asked, Options.defaults());
    }

    /** Returns the earth movers' conformance of two logs, which is exact within the limits. */
    public static EmscResult emsc(EventLog first, EventLog second, EmscOptions asked, Options options) {
        return Wire.emscOfLogs(new Call(options), first.handle(), second.handle(), asked);
    }

    /** Sets a log's uEMSC beside that of logs of its size that the net draws itself. */
    public static Significance testUemsc(Net net, EventLog log, TestOptions testing) {
        return testUemsc(net, log, testing, Options.defaults());
    }

    /** Sets a log's uEMSC beside that of logs of its size that the net draws itself. */
    public static Significance testUemsc(Net net, EventLog log, TestOptions testing, Options options) {
        return Wire.testUemsc(new Call(options), net.handle(), log.handle(), testing);
    }

    /** Sets the EMSC of two logs beside what it is after their cases are shuffled between them. */
    public static Significance testEmsc(EventLog first, EventLog second, TestOptions testing) {
        return testEmsc(first, second, testing, Options.defaults());
    }

    /** Sets the EMSC of two logs beside what it is after their cases are shuffled between them. */
    public static Significance testEmsc(EventLog first, EventLog second, TestOptions testing, Options options) {
        return Wire.testEmsc(new Call(options), first.handle(), second.handle(), testing);
    }

    /** Finds a net with its weights from a log alone. Every case of the log fits it. */
    public static DiscoveryResult discover(EventLog log) {
        return discover(log, DiscoveryOptions.defaults(), Options.defaults());
    }

    /** Finds a net with its weights from a log alone. Every case of the log fits it. */
    public static DiscoveryResult discover(EventLog log, Options options) {
        return discover(log, DiscoveryOptions.defaults(), options);
    }

    /** Finds a net with its weights from a log alone. */
    public static DiscoveryResult discover(EventLog log, DiscoveryOptions asked) {
        return discover(log, asked, Options.defaults());
    }

    /** Finds a net with its weights from a log alone. */
    public static DiscoveryResult discover(EventLog log, DiscoveryOptions asked, Options options) {
        return new DiscoveryResult(Wire.discover(new Call(options), log.handle(), asked), log.variants());
    }

    /** Finds the weights that make a net as true to a log as it can be, by {@link Objective#ALIGNED}. */
    public static FitResult fit(Net net, EventLog log) {
        return fit(net, log, FitOptions.defaults(), Options.defaults());
    }

    /** Finds the weights that make a net as true to a log as it can be, by {@link Objective#ALIGNED}. */
    public static FitResult fit(Net net, EventLog log, Options options) {
        return fit(net, log, FitOptions.defaults(), options);
    }

    /** Finds the best weights for a log. Use {@link Objective#ALIGNED} for a net that will be asked questions. */
    public static FitResult fit(Net net, EventLog log, FitOptions fitting) {
        return fit(net, log, fitting, Options.defaults());
    }

    /** Finds the best weights for a log. Use {@link Objective#ALIGNED} for a net that will be asked questions. */
    public static FitResult fit(Net net, EventLog log, FitOptions fitting, Options options) {
        return new FitResult(Wire.fit(new Call(options), net.handle(), log.handle(), fitting), net, log.variants());
    }

    /** Returns how true a net is to a log: how often each activity happens in both. */
    public static Activities activities(Net net, EventLog log) {
        return activities(net, log, Options.defaults());
    }

    /** Returns how true a net is to a log: how often each activity happens in both. */
    public static Activities activities(Net net, EventLog log, Options options) {
        Call call = new Call(options);
        return Wire.activities(call, net.in(call), log.handle());
    }

    /** Returns which weights move uEMSC most. */
    public static Sensitivity uemscSensitivity(Net net, EventLog log) {
        return uemscSensitivity(net, log, Options.defaults());
    }

    /** Returns which weights move uEMSC most. */
    public static Sensitivity uemscSensitivity(Net net, EventLog log, Options options) {
        return Wire.uemscSensitivity(new Call(options), net.handle(), log.handle());
    }

    /** Returns which weights move a trace's probability most. */
    public static Sensitivity traceSensitivity(Net net, List<String> trace) {
        return traceSensitivity(net, trace, Options.defaults());
    }

    /** Returns which weights move a trace's probability most. */
    public static Sensitivity traceSensitivity(Net net, List<String> trace, Options options) {
        return Wire.traceSensitivity(new Call(options), net.handle(), trace);
    }

    /** Returns which weights move a specification's probability most. */
    public static Sensitivity specificationSensitivity(Net net, Specification specification) {
        return specificationSensitivity(net, specification, Options.defaults());
    }

    /** Returns which weights move a specification's probability most. */
    public static Sensitivity specificationSensitivity(Net net, Specification specification, Options options) {
        Call call = new Call(options);
        return Wire.specificationSensitivity(call, net.handle(), specification.in(call));
    }

    /**
     * Returns where a trace of probability 0 leaves the net and what comes nearest, or the likeliest run of any
     * other.
     */
    public static Explanation explain(Net net, List<String> trace) {
        return explain(net, trace, Options.defaults());
    }

    /**
     * Returns where a trace of probability 0 leaves the net and what comes nearest, or the likeliest run of any
     * other.
     */
    public static Explanation explain(Net net, List<String> trace, Options options) {
        Call call = new Call(options);
        return Wire.explain(call, net.in(call), trace);
    }

    /** Returns the net's trace that is the fewest edits away. A net in which no run ends is refused. */
    public static Alignment align(Net net, List<String> trace) {
        return align(net, trace, Options.defaults());
    }

    /** Returns the net's trace that is the fewest edits away. A net in which no run ends is refused. */
    public static Alignment align(Net net, List<String> trace, Options options) {
        Call call = new Call(options);
        return Wire.align(call, net.in(call), trace);
    }

    /** Aligns each variant of a log, and sums up the edits. A net in which no run ends is refused. */
    public static Alignments alignments(Net net, EventLog log) {
        return alignments(net, log, Options.defaults());
    }

    /** Aligns each variant of a log, and sums up the edits. A net in which no run ends is refused. */
    public static Alignments alignments(Net net, EventLog log, Options options) {
        Call call = new Call(options);
        return Wire.alignments(call, net.in(call), log.handle());
    }

    /** Groups the variants that the net cannot produce by where they first leave it. */
    public static Departures departures(Net net, EventLog log) {
        return departures(net, log, Options.defaults());
    }

    /** Groups the variants that the net cannot produce by where they first leave it. */
    public static Departures departures(Net net, EventLog log, Options options) {
        Call call = new Call(options);
        return Wire.departures(call, net.in(call), log.handle());
    }

    /** Returns what each transition's weight costs in uEMSC, by index. A net that only has bounds is refused. */
    public static List<WeightCost> weightCosts(Net net, EventLog log) {
        return weightCosts(net, log, Options.defaults());
    }

    /** Returns what each transition's weight costs in uEMSC, by index. A net that only has bounds is refused. */
    public static List<WeightCost> weightCosts(Net net, EventLog log, Options options) {
        return Wire.weightCosts(new Call(options), net.handle(), log.handle());
    }

    /** Returns the net itself for Graphviz, with its weights. */
    public static String drawNet(Net net) {
        return drawNet(net, Options.defaults());
    }

    /** Returns the net itself for Graphviz, with its weights. */
    public static String drawNet(Net net, Options options) {
        return drawNet(net, Collections.emptyList(), options);
    }

    /** Returns the net itself for Graphviz, with its weights. The costs are by transition, or empty. */
    public static String drawNet(Net net, List<WeightCost> costs) {
        return drawNet(net, costs, Options.defaults());
    }

    /** Returns the net itself for Graphviz, with its weights. The costs are by transition, or empty. */
    public static String drawNet(Net net, List<WeightCost> costs, Options options) {
        return Wire.netDot(new Call(options), net.handle(), costs);
    }

    /** Prepares to evaluate a net under many weights. The net and the log may be closed afterwards. */
    public static PreparedConformance prepareConformance(Net net, EventLog log) {
        return prepareConformance(net, log, Options.defaults());
    }

    /** Prepares to evaluate a net under many weights. The net and the log may be closed afterwards. */
    public static PreparedConformance prepareConformance(Net net, EventLog log, Options options) {
        return new PreparedConformance(net, log, options);
    }

    /** Prepares for many traces, one at a time. The net may be closed afterwards, and needs a structure. */
    public static PreparedTraces prepareTraces(Net net) {
        return prepareTraces(net, Options.defaults());
    }

    /** Prepares for many traces, one at a time. The net may be closed afterwards, and needs a structure. */
    public static PreparedTraces prepareTraces(Net net, Options options) {
        return new PreparedTraces(net, options);
    }

    /** Returns the probability that a run shows exactly this trace and ends. */
    public static Probability traceProbability(Net net, String... trace) {
        return traceProbability(net, Arrays.asList(trace), Options.defaults());
    }

    /** Returns the probability that a run shows exactly this trace and ends. */
    public static Probability traceProbability(Net net, List<String> trace) {
        return traceProbability(net, trace, Options.defaults());
    }

    /** Returns the probability that a run shows exactly this trace and ends. */
    public static Probability traceProbability(Net net, List<String> trace, Options options) {
        Call call = new Call(options);
        return new Probability(Wire.traceProbability(call, net.in(call), trace), trace);
    }

    /** Returns the probability that a run ends with a trace that the specification accepts. */
    public static Probability specificationProbability(Net net, Specification specification) {
        return specificationProbability(net, specification, Options.defaults());
    }

    /** Returns the probability that a run ends with a trace that the specification accepts. */
    public static Probability specificationProbability(Net net, Specification specification, Options options) {
        Call call = new Call(options);
        return new Probability(
                Wire.specificationProbability(call, net.in(call), specification.in(call)), specification);
    }

    /** Returns the probability of a specification among the cases that are given. The net must have some. */
    public static Probability conditionalProbability(Net net, Specification specification, Specification given) {
        return conditionalProbability(net, specification, given, Options.defaults());
    }

    /** Returns the probability of a specification among the cases that are given. The net must have some. */
    public static Probability conditionalProbability(
            Net net, Specification specification, Specification given, Options options) {
        Call call = new Call(options);
        return new Probability(
                Wire.conditionalProbability(call, net.in(call), specification.handle(), given.handle()),
                specification.among(given));
    }

    /** Returns the probability that a run ends with each activity. */
    public static LastActivities lastActivities(Net net) {
        return lastActivities(net, Options.defaults());
    }

    /** Returns the probability that a run ends with each activity. */
    public static LastActivities lastActivities(Net net, Options options) {
        Call call = new Call(options);
        return Wire.lastActivities(call, net.in(call), null);
    }

    /** Returns the share of a log's cases that are exactly this trace. */
    public static Probability traceShare(EventLog log, List<String> trace) {
        return traceShare(log, trace, Options.defaults());
    }

    /** Returns the share of a log's cases that are exactly this trace. */
    public static Probability traceShare(EventLog log, List<String> trace, Options options) {
        return new Probability(Wire.traceShare(new Call(options), log.handle(), trace), trace);
    }

    /** Returns the share of a log's cases that satisfy a specification. */
    public static Probability specificationShare(EventLog log, Specification specification) {
        return specificationShare(log, specification, Options.defaults());
    }

    /** Returns the share of a log's cases that satisfy a specification. */
    public static Probability specificationShare(EventLog log, Specification specification, Options options) {
        Call call = new Call(options);
        return new Probability(Wire.specificationShare(call, log.handle(), specification.in(call)), specification);
    }

    /** Returns the share of the given cases that satisfy a specification. The log must have some. */
    public static Probability conditionalShare(EventLog log, Specification specification, Specification given) {
        return conditionalShare(log, specification, given, Options.defaults());
    }

    /** Returns the share of the given cases that satisfy a specification. The log must have some. */
    public static Probability conditionalShare(
            EventLog log, Specification specification, Specification given, Options options) {
        return new Probability(
                Wire.conditionalShare(new Call(options), log.handle(), specification.handle(), given.handle()),
                specification.among(given));
    }

    /** Checks the shares of a log's cases against constraints. */
    public static ComplianceResult logCompliance(EventLog log, DeclareModel model) {
        return logCompliance(log, model, Options.defaults());
    }

    /** Checks the shares of a log's cases against constraints. */
    public static ComplianceResult logCompliance(EventLog log, DeclareModel model, Options options) {
        return Wire.logCompliance(new Call(options), log.handle(), model.handle());
    }

    /** Returns a log's commonest traces, but no more than so many. */
    public static LikeliestTraces commonestTraces(EventLog log, int traces) {
        return commonestTraces(log, traces, Options.defaults());
    }

    /** Returns a log's commonest traces, but no more than so many. */
    public static LikeliestTraces commonestTraces(EventLog log, int traces, Options options) {
        Arguments.notNegative(traces, "traces");
        return Wire.commonestTraces(new Call(options), log.handle(), traces, null);
    }

    /** Returns the commonest traces that cover a share of the log together, but no more than so many. */
    public static LikeliestTraces commonestTraces(EventLog log, int traces, double mass) {
        return commonestTraces(log, traces, mass, Options.defaults());
    }

    /** Returns the commonest traces that cover a share of the log together, but no more than so many. */
    public static LikeliestTraces commonestTraces(EventLog log, int traces, double mass, Options options) {
        Arguments.notNegative(traces, "traces");
        return Wire.commonestTraces(new Call(options), log.handle(), traces, mass);
    }

    /** Returns the share of a log's cases that end with each activity. */
    public static LastActivities lastActivityShares(EventLog log) {
        return lastActivityShares(log, Options.defaults());
    }

    /** Returns the share of a log's cases that end with each activity. */
    public static LastActivities lastActivityShares(EventLog log, Options options) {
        return Wire.lastActivityShares(new Call(options), log.handle());
    }

    /** Returns which activities and pairs differ between two logs, and whether chance explains that. */
    public static LogChanges logChanges(EventLog first, EventLog second) {
        return logChanges(first, second, Options.defaults());
    }

    /** Returns which activities and pairs differ between two logs, and whether chance explains that. */
    public static LogChanges logChanges(EventLog first, EventLog second, Options options) {
        return Wire.logChanges(new Call(options), first.handle(), second.handle());
    }

    /** Returns the probability of each final marking, and of livelock. */
    public static Outcomes outcomes(Net net) {
        return outcomes(net, Options.defaults());
    }

    /** Returns the probability of each final marking, and of livelock. */
    public static Outcomes outcomes(Net net, Options options) {
        Call call = new Call(options);
        return Wire.outcomes(call, net.in(call));
    }

    /** Checks a net against constraints. A net with livelock gives a {@link LivelockException}. */
    public static ComplianceResult compliance(Net net, DeclareModel model) {
        return compliance(net, model, Options.defaults());
    }

    /** Checks a net against constraints. A net with livelock gives a {@link LivelockException}. */
    public static ComplianceResult compliance(Net net, DeclareModel model, Options options) {
        Call call = new Call(options);
        return Wire.compliance(call, net.in(call), model.handle());
    }

    /** Returns how far a trace's probability can move while the weights stay in their intervals. */
    public static ProbabilityRange traceRange(Net net, List<String> trace, WeightIntervals weights) {
        return traceRange(net, trace, weights, Options.defaults());
    }

    /** Returns how far a trace's probability can move while the weights stay in their intervals. */
    public static ProbabilityRange traceRange(Net net, List<String> trace, WeightIntervals weights, Options options) {
        return Wire.traceRange(new Call(options), weights.of(net), trace);
    }

    /** Returns how far a specification's probability can move. */
    public static ProbabilityRange specificationRange(Net net, Specification specification, WeightIntervals weights) {
        return specificationRange(net, specification, weights, Options.defaults());
    }

    /** Returns how far a specification's probability can move. */
    public static ProbabilityRange specificationRange(
            Net net, Specification specification, WeightIntervals weights, Options options) {
        Call call = new Call(options);
        return Wire.specificationRange(call, weights.of(net), specification.in(call));
    }

    /** Returns how far the probability of each outcome, and of livelock, can move. */
    public static ByOutcome<ProbabilityRange> outcomeRanges(Net net, WeightIntervals weights) {
        return outcomeRanges(net, weights, Options.defaults());
    }

    /** Returns how far the probability of each outcome, and of livelock, can move. */
    public static ByOutcome<ProbabilityRange> outcomeRanges(Net net, WeightIntervals weights, Options options) {
        Wire.OutcomeRanges found = Wire.outcomeRanges(new Call(options), weights.of(net));
        return new ByOutcome<>(found.outcomes, null, found.livelock, found.stuck);
    }

    /** Returns whether each constraint holds under all weights in their intervals. */
    public static List<RobustVerdict> robustCompliance(Net net, DeclareModel model, WeightIntervals weights) {
        return robustCompliance(net, model, weights, Options.defaults());
    }

    /** Returns whether each constraint holds under all weights in their intervals. */
    public static List<RobustVerdict> robustCompliance(
            Net net, DeclareModel model, WeightIntervals weights, Options options) {
        return Wire.robustCompliance(new Call(options), weights.of(net), model.handle());
    }

    /** Returns the likeliest traces. If a limit is reached, it returns those that are certain so far. */
    public static LikeliestTraces likeliestTraces(Net net, int traces) {
        return likeliestTraces(net, traces, Options.defaults());
    }

    /** Returns the likeliest traces. If a limit is reached, it returns those that are certain so far. */
    public static LikeliestTraces likeliestTraces(Net net, int traces, Options options) {
        return likeliest(net, traces, null, options);
    }

    /** Returns the likeliest traces that cover a probability together, but no more than so many. */
    public static LikeliestTraces likeliestTraces(Net net, int traces, double mass) {
        return likeliestTraces(net, traces, mass, Options.defaults());
    }

    /** Returns the likeliest traces that cover a probability together, but no more than so many. */
    public static LikeliestTraces likeliestTraces(Net net, int traces, double mass, Options options) {
        return likeliest(net, traces, mass, options);
    }

    private static LikeliestTraces likeliest(Net net, int traces, Double mass, Options options) {
        Arguments.notNegative(traces, "traces");
        Call call = new Call(options);
        return Wire.likeliest(call, net.in(call), traces, mass);
    }

    /** Draws random runs into memory. */
    public static Sample sample(Net net, SampleOptions sampling) {
        return sample(net, sampling, Options.defaults());
    }

    /** Draws random runs into memory. */
    public static Sample sample(Net net, SampleOptions sampling, Options options) {
        Call call = new Call(options);
        return new Sample(Wire.sample(call, net.in(call), sampling));
    }

    /** Streams random runs to a file named {@code .xes}, {@code .csv} or {@code .slang}, perhaps with {@code .gz}. */
    public static SampleSummary writeSample(Net net, SampleOptions sampling, Path file) {
        return writeSample(net, sampling, file, Options.defaults());
    }

    /** Streams random runs to a file named {@code .xes}, {@code .csv} or {@code .slang}, perhaps with {@code .gz}. */
    public static SampleSummary writeSample(Net net, SampleOptions sampling, Path file, Options options) {
        Call call = new Call(options);
        return Wire.writeSample(call, net.in(call), sampling, Inputs.output(file));
    }

    /** Estimates a trace's probability from random runs. */
    public static Simulated estimateTrace(Net net, List<String> trace, SampleOptions sampling) {
        return estimateTrace(net, trace, sampling, Options.defaults());
    }

    /** Estimates a trace's probability from random runs. */
    public static Simulated estimateTrace(Net net, List<String> trace, SampleOptions sampling, Options options) {
        Call call = new Call(options);
        return Wire.estimateTrace(call, net.in(call), sampling, trace);
    }

    /** Estimates a specification's probability from random runs. */
    public static Simulated estimateSpecification(Net net, Specification specification, SampleOptions sampling) {
        return estimateSpecification(net, specification, sampling, Options.defaults());
    }

    /** Estimates a specification's probability from random runs. */
    public static Simulated estimateSpecification(
            Net net, Specification specification, SampleOptions sampling, Options options) {
        Call call = new Call(options);
        return Wire.estimateSpecification(call, net.in(call), sampling, specification.in(call));
    }

    /** Estimates from random runs the probability of a specification among the cases that are given. */
    public static Simulated estimateConditional(
            Net net, Specification specification, Specification given, SampleOptions sampling) {
        return estimateConditional(net, specification, given, sampling, Options.defaults());
    }

    /** Estimates from random runs the probability of a specification among the cases that are given. */
    public static Simulated estimateConditional(
            Net net, Specification specification, Specification given, SampleOptions sampling, Options options) {
        Call call = new Call(options);
        return Wire.estimateConditional(call, net.in(call), sampling, specification.handle(), given.handle());
    }

    /** Estimates from random runs the probability that a run ends with each activity. */
    public static LastActivities estimateLastActivities(Net net, SampleOptions sampling) {
        return estimateLastActivities(net, sampling, Options.defaults());
    }

    /** Estimates from random runs the probability that a run ends with each activity. */
    public static LastActivities estimateLastActivities(Net net, SampleOptions sampling, Options options) {
        Call call = new Call(options);
        return Wire.lastActivities(call, net.in(call), Objects.requireNonNull(sampling, "sampling"));
    }

    /** Estimates the probability of each outcome, and of livelock, from random runs. */
    public static ByOutcome<Simulated> estimateOutcomes(Net net, SampleOptions sampling) {
        return estimateOutcomes(net, sampling, Options.defaults());
    }

    /** Estimates the probability of each outcome, and of livelock, from random runs. */
    public static ByOutcome<Simulated> estimateOutcomes(Net net, SampleOptions sampling, Options options) {
        Call call = new Call(options);
        Wire.SimulatedOutcomes found = Wire.estimateOutcomes(call, net.in(call), sampling);
        return new ByOutcome<>(found.outcomes, found.others, found.livelock, found.stuck);
    }

    /** Estimates uEMSC from random runs. With few runs for each variant, the estimate tends to be low. */
    public static Simulated estimateUemsc(Net net, EventLog log, SampleOptions sampling) {
        return estimateUemsc(net, log, sampling, Options.defaults());
    }

    /** Estimates uEMSC from random runs. With few runs for each variant, the estimate tends to be low. */
    public static Simulated estimateUemsc(Net net, EventLog log, SampleOptions sampling, Options options) {
        Call call = new Call(options);
        return Wire.estimateUemsc(call, net.in(call), sampling, log.handle());
    }

    /** Estimates from random runs how often each activity happens in a net, and compares that with a log. */
    public static Activities estimateActivities(Net net, EventLog log, SampleOptions sampling) {
        return estimateActivities(net, log, sampling, Options.defaults());
    }

    /** Estimates from random runs how often each activity happens in a net, and compares that with a log. */
    public static Activities estimateActivities(Net net, EventLog log, SampleOptions sampling, Options options) {
        Call call = new Call(options);
        return Wire.estimateActivities(call, net.in(call), sampling, log.handle());
    }

    /** Writes a net's Markov chain: a {@code .drn} file for Storm, or {@code .tra} and {@code .lab} for PRISM. */
    public static ExportedChain exportChain(Net net, Path file) {
        return exportChain(net, file, Options.defaults());
    }

    /** Writes a net's Markov chain: a {@code .drn} file for Storm, or {@code .tra} and {@code .lab} for PRISM. */
    public static ExportedChain exportChain(Net net, Path file, Options options) {
        Call call = new Call(options);
        return Wire.exportChain(call, net.in(call), null, Inputs.output(file));
    }

    /** Writes its product with a specification, in which the accepting final states have the label {@code goal}. */
    public static ExportedChain exportChain(Net net, Specification specification, Path file) {
        return exportChain(net, specification, file, Options.defaults());
    }

    /** Writes its product with a specification, in which the accepting final states have the label {@code goal}. */
    public static ExportedChain exportChain(Net net, Specification specification, Path file, Options options) {
        Call call = new Call(options);
        return Wire.exportChain(call, net.in(call), specification.in(call), Inputs.output(file));
    }

    /** Returns a log's cases by id, starting with those that are oddest in the net. */
    public static OddCases oddCases(Net net, EventLog log) {
        return oddCases(net, log, Options.defaults());
    }

    /** Returns a log's cases by id, starting with those that are oddest in the net. */
    public static OddCases oddCases(Net net, EventLog log, Options options) {
        return Wire.oddCases(new Call(options), net.handle(), log.handle());
    }

    /** Like {@link #oddCases}, and writes a row of CSV for each case. */
    public static OddCases writeOddCases(Net net, EventLog log, Path file) {
        return writeOddCases(net, log, file, Options.defaults());
    }

    /** Like {@link #oddCases}, and writes a row of CSV for each case. */
    public static OddCases writeOddCases(Net net, EventLog log, Path file, Options options) {
        return Wire.writeCases(new Call(options), net.handle(), log.handle(), Inputs.output(file));
    }

    /** Writes one HTML page on how true a net is to a log, with the drawn net, the time and the odd cases. */
    public static ReportSummary writeReport(Net net, EventLog log, Path file) {
        return writeReport(net, log, file, Options.defaults());
    }

    /** Writes one HTML page on how true a net is to a log, with the drawn net, the time and the odd cases. */
    public static ReportSummary writeReport(Net net, EventLog log, Path file, Options options) {
        return writeReport(net, log, file, ReportOptions.defaults(), options);
    }

    /** The same with names for the net and the log, or with a seed. */
    public static ReportSummary writeReport(Net net, EventLog log, Path file, ReportOptions asked) {
        return writeReport(net, log, file, asked, Options.defaults());
    }

    /** The same with names for the net and the log, or with a seed. */
    public static ReportSummary writeReport(Net net, EventLog log, Path file, ReportOptions asked, Options options) {
        return Wire.writeReport(new Call(options), net.handle(), log.handle(), asked, Inputs.output(file));
    }

    /** Discovers a net from a log, and writes the page about the two. */
    public static ReportSummary writeReport(EventLog log, Path file) {
        return writeReport(log, file, Options.defaults());
    }

    /** Discovers a net from a log, and writes the page about the two. */
    public static ReportSummary writeReport(EventLog log, Path file, Options options) {
        return writeReport(log, file, ReportOptions.defaults(), options);
    }

    /** The same with a name for the log, or with a seed. */
    public static ReportSummary writeReport(EventLog log, Path file, ReportOptions asked) {
        return writeReport(log, file, asked, Options.defaults());
    }

    /** The same with a name for the log, or with a seed. */
    public static ReportSummary writeReport(EventLog log, Path file, ReportOptions asked, Options options) {
        return Wire.writeReport(new Call(options), null, log.handle(), asked, Inputs.output(file));
    }

    /** Returns how long a case takes on average, in a net that has {@linkplain Net#getWaits waits or rates}. */
    public static CaseDuration duration(Net net) {
        return duration(net, Options.defaults());
    }

    /** Returns how long a case takes on average, in a net that has {@linkplain Net#getWaits waits or rates}. */
    public static CaseDuration duration(Net net, Options options) {
        return Wire.duration(new Call(options), net.handle(), null);
    }

    /** Returns how long the cases that meet a condition take on average. */
    public static CaseDuration duration(Net net, Specification given) {
        return duration(net, given, Options.defaults());
    }

    /** Returns how long the cases that meet a condition take on average. */
    public static CaseDuration duration(Net net, Specification given, Options options) {
        return Wire.duration(new Call(options), net.handle(), given.handle());
    }

    /** Returns the stochastic reachability graph of a small net, for Graphviz. */
    public static String drawReachabilityGraph(Net net) {
        return drawReachabilityGraph(net, Options.defaults());
    }

    /** Returns the stochastic reachability graph of a small net, for Graphviz. */
    public static String drawReachabilityGraph(Net net, Options options) {
        Call call = new Call(options);
        return Wire.dot(call, net.in(call), null);
    }

    /** Returns the product of a small net's reachability graph and a specification, for Graphviz. */
    public static String drawReachabilityGraph(Net net, Specification specification) {
        return drawReachabilityGraph(net, specification, Options.defaults());
    }

    /** Returns the product of a small net's reachability graph and a specification, for Graphviz. */
    public static String drawReachabilityGraph(Net net, Specification specification, Options options) {
        Call call = new Call(options);
        return Wire.dot(call, net.in(call), specification.in(call));
    }
}
