package org.processmining.slpnnative;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** How well a log conforms to a net. Its value is uEMSC; the other measures come from the same pass. */
public final class ConformanceResult extends Estimate {
    private final VariantTable table;
    private final Wire.ConformanceReply reply;
    private final List<Variant> variants = new ArrayList<>();

    private final Supplier<Net> net;
    private final OptionalDouble beforeFitting;

    ConformanceResult(Wire.ConformanceReply reply, VariantTable table, Supplier<Net> net) {
        this(reply, table, net, OptionalDouble.empty());
    }

    ConformanceResult(
            Wire.ConformanceReply reply, VariantTable given, Supplier<Net> net, OptionalDouble beforeFitting) {
        super(reply.uemsc, reply.warnings);
        this.net = net;
        this.beforeFitting = beforeFitting;
        this.reply = reply;
        table = reply.matched == null ? given : new VariantTable(reply.matched);
        for (int index = 0; index < table.size(); index++) {
            variants.add(new Variant(reply.variants, table, index));
        }
    }

    /** Returns unit earth movers' stochastic conformance, or its lower bound if it is not exact. */
    public double getUemsc() {
        return getValue();
    }

    /** Returns one minus the Hellinger distance. */
    public Bounds getHellinger() {
        return reply.hellinger;
    }

    /** Returns one minus the symmetric chi-squared distance. */
    public Bounds getChiSquared() {
        return reply.chiSquared;
    }

    /** Returns one minus the Jensen-Shannon distance. */
    public Bounds getJensenShannon() {
        return reply.jensenShannon;
    }

    /** Returns entropic relevance in bits, unless the bounds leave open whether the net has some variant at all. */
    public Optional<Bounds> getEntropicRelevance() {
        return Optional.ofNullable(reply.entropicRelevance);
    }

    /**
     * Returns the log's mass on the variants that the net can produce, unless the bounds leave that
     * open. No weights give a higher uEMSC.
     */
    public OptionalDouble getCeiling() {
        return reply.ceiling == null ? OptionalDouble.empty() : OptionalDouble.of(reply.ceiling);
    }

    /** Returns how 1 - uEMSC splits between the net's structure and its weights, if the ceiling is known. */
    public Optional<Loss> getLoss() {
        return Optional.ofNullable(reply.loss);
    }

    /** Returns uEMSC under the weights that the net had before, if this is the result of fitting. */
    public OptionalDouble getUemscBeforeFitting() {
        return beforeFitting;
    }

    /** Returns the net that was measured, even if that is closed by now. The caller closes the copy. */
    public Net openNet() {
        return net.get();
    }

    /** Returns the log that was measured, even if that is closed by now. The caller closes the copy. */
    public EventLog openLog() {
        return EventLog.build(table.data());
    }

    /** Returns each variant with its log and net probability, in the log's order. */
    public List<Variant> getVariants() {
        return Collections.unmodifiableList(variants);
    }

    /** Writes the variants as CSV in UTF-8, starting with those that lose the most mass. */
    public void writeCsv(Path file) {
        Wire.writeVariants(new Call(), table.data(), reply.variants, Inputs.output(file));
    }

    @Override
    public String toString() {
        return "uEMSC: " + super.toString();
    }
}
