package org.processmining.slpnnative;

import java.util.List;
import java.util.Optional;

/** A net that was found for a log, and how true it is. Closing it closes the net. */
public final class DiscoveryResult implements AutoCloseable {
    private final Net net;
    private final ConformanceResult conformance;
    private final Wire.DiscoveryReply reply;

    DiscoveryResult(Wire.DiscoveryReply reply, VariantTable variants) {
        net = new Net(reply.net.net, reply.net.data);
        conformance = new ConformanceResult(reply.conformance, variants, net.copier());
        this.reply = reply;
    }

    /** Returns the net. It has one token. Several transitions may have one label, and a silent one ends a case. */
    public Net getNet() {
        return net;
    }

    /** Returns the conformance of the log to the net. */
    public ConformanceResult getConformance() {
        return conformance;
    }

    /** Returns how true the net is to the log, unless a limit kept that from being found. */
    public Optional<Activities> getActivities() {
        return Optional.ofNullable(reply.activities);
    }

    /** Returns the log's mass on the variants that were given up to keep the net small. */
    public double getIgnored() {
        return reply.ignored;
    }

    /** Returns what the user should know about the log and the search. */
    public List<String> getWarnings() {
        return conformance.getWarnings();
    }

    /** Returns the warnings as data. */
    public List<Message> getWarningMessages() {
        return conformance.getWarningMessages();
    }

    @Override
    public void close() {
        net.close();
    }

    @Override
    public String toString() {
        return net.getLabels().size() + " transitions, " + conformance;
    }
}
