package org.processmining.slpnnative;

import java.util.Arrays;
import java.util.List;

/**
 * The analyses. Each returns an exact value or true bounds, or throws an {@link SlpnException}.
 * Interrupting the calling thread cancels it.
 */
public final class Slpn {
    private Slpn() {}

    /** Returns uEMSC, the other conformance measures, and each variant's log and net probability. */
    public static ConformanceResult conformance(Net net, EventLog log) {
        return conformance(net, log, Options.defaults());
    }

    /** Returns uEMSC, the other conformance measures, and each variant's log and net probability. */
    public static ConformanceResult conformance(Net net, EventLog log, Options options) {
        return new ConformanceResult(compare(net, log, options, true), log.variants());
    }

    /** Returns uEMSC alone, which saves a little time on a log with many variants. */
    public static Estimate uemsc(Net net, EventLog log) {
        return uemsc(net, log, Options.defaults());
    }

    /** Returns uEMSC alone, which saves a little time on a log with many variants. */
    public static Estimate uemsc(Net net, EventLog log, Options options) {
        return new Estimate(compare(net, log, options, false));
    }

    /** Prepares to evaluate a net under many weights. The net and the log may be closed afterwards. */
    public static PreparedConformance prepare(Net net, EventLog log) {
        return prepare(net, log, Options.defaults());
    }

    /** Prepares to evaluate a net under many weights, each time with these options. */
    public static PreparedConformance prepare(Net net, EventLog log, Options options) {
        return new PreparedConformance(net, log, options);
    }

    /** Returns the probability that a run shows exactly this trace and ends. */
    public static Probability traceProbability(Net net, String... trace) {
        return traceProbability(net, Arrays.asList(trace), Options.defaults());
    }

    /** Returns the probability that a run shows exactly this trace and ends. */
    public static Probability traceProbability(Net net, List<String> trace, Options options) {
        Call call = net.call("trace", options);
        call.request().list(trace, call.request()::text);
        return new Probability(call.send(), trace);
    }

    /** Returns the probability that a run ends with a trace that the specification accepts. */
    public static Probability specificationProbability(Net net, Specification specification) {
        return specificationProbability(net, specification, Options.defaults());
    }

    /** Returns the probability that a run ends with a trace that the specification accepts. */
    public static Probability specificationProbability(Net net, Specification specification, Options options) {
        return new Probability(
                specification.addTo(net.call("specification", options)).send(), specification);
    }

    /** Returns the probability of each final marking, and of livelock. */
    public static Outcomes outcomes(Net net) {
        return outcomes(net, Options.defaults());
    }

    /** Returns the probability of each final marking, and of livelock. */
    public static Outcomes outcomes(Net net, Options options) {
        return new Outcomes(net.call("outcomes", options).send());
    }

    /** Checks a net against constraints. A net with livelock gives a {@link LivelockException}. */
    public static ComplianceResult compliance(Net net, DeclareModel model) {
        return compliance(net, model, Options.defaults());
    }

    /** Checks a net against constraints. A net with livelock gives a {@link LivelockException}. */
    public static ComplianceResult compliance(Net net, DeclareModel model, Options options) {
        return new ComplianceResult(
                net.call("compliance", options).add(model.handle()).send());
    }

    /** Returns the stochastic reachability graph of a small net, for Graphviz. */
    public static String toDot(Net net, Options options) {
        Call call = net.call("dot", options);
        call.request().flag(false);
        return call.send().text();
    }

    /** Returns the product of a small net's reachability graph and a specification, for Graphviz. */
    public static String toDot(Net net, Specification specification, Options options) {
        Call call = net.call("dot", options);
        call.request().flag(true);
        return specification.addTo(call).send().text();
    }

    private static MessageReader compare(Net net, EventLog log, Options options, boolean inFull) {
        Call call = net.call("conformance", options).add(log.handle());
        call.request().flag(inFull);
        return call.send();
    }
}
