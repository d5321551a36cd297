package org.processmining.slpnnative;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** How well a log conforms to a net. Its value is uEMSC; the other measures come from the same pass. */
public final class ConformanceResult extends Estimate {
    private final VariantTable table;
    private final Bounds hellinger;
    private final Bounds chiSquared;
    private final Bounds jensenShannon;
    private final Bounds entropicRelevance;
    private final List<Variant> variants = new ArrayList<>();

    ConformanceResult(MessageReader reply, VariantTable table) {
        super(reply);
        this.table = table;
        hellinger = reply.bounds();
        chiSquared = reply.bounds();
        jensenShannon = reply.bounds();
        entropicRelevance = reply.optional(reply::bounds);
        for (int left = reply.integer(); left > 0; left--) {
            variants.add(new Variant(reply, table, variants.size()));
        }
    }

    /** Returns unit earth movers' stochastic conformance, or its lower bound if it is not exact. */
    public double getUemsc() {
        return getValue();
    }

    /** Returns one minus the Hellinger distance. */
    public Bounds getHellinger() {
        return hellinger;
    }

    /** Returns one minus the symmetric chi-squared distance. */
    public Bounds getChiSquared() {
        return chiSquared;
    }

    /** Returns one minus the Jensen-Shannon distance. */
    public Bounds getJensenShannon() {
        return jensenShannon;
    }

    /** Returns entropic relevance in bits, unless the bounds leave open whether the net has some variant at all. */
    public Optional<Bounds> getEntropicRelevance() {
        return Optional.ofNullable(entropicRelevance);
    }

    /** Returns each variant with its log and net probability, in the log's order. */
    public List<Variant> getVariants() {
        return Collections.unmodifiableList(variants);
    }

    /** Writes the variants as CSV in UTF-8, starting with those that lose the most mass. */
    public void writeCsv(Path file) {
        Call call = new Call("write-variants");
        table.writeTo(call.request());
        for (Variant variant : variants) {
            Bounds net = variant.getNetBounds();
            call.request().real(net.getLower()).real(net.getUpper()).real(variant.getNetLog10());
        }
        call.request().text(Inputs.nameOf(file));
        call.send();
    }

    @Override
    public String toString() {
        return "uEMSC: " + super.toString();
    }
}
