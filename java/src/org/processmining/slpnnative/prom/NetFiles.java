package org.processmining.slpnnative.prom;

import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Consumer;
import org.processmining.framework.plugin.PluginContext;
import org.processmining.slpnnative.InvalidInputException;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** What the importers and exporters share. */
final class NetFiles {
    private static final int KEPT_BYTES = 64 << 20;

    private NetFiles() {}

    /** Closes the stream. Returns null if it is cancelled. */
    static StochasticLabelledPetriNetSimpleWeights read(PluginContext context, InputStream input, String name)
            throws IOException {
        try (InputStream stream = input;
                Net net = PluginRun.of(
                        context,
                        options -> read(context, stream, name, options),
                        read -> read == null ? Collections.emptyList() : read.getWarningMessages())) {
            if (net == null) {
                return null;
            }
            context.getFutureResult(0).setLabel(new File(name).getName());
            if (Workspace.isDesktop(context)) {
                ImportDialogs.showWarnings(net.getWarningMessages());
            }
            return ProMNets.convert(net);
        }
    }

    /** The desktop program asks what a file leaves open, so it keeps the file for another reading. */
    private static Net read(PluginContext context, InputStream stream, String name, Options options) {
        if (!Workspace.isDesktop(context)) {
            return Net.read(stream, name, ReadOptions.defaults(), options);
        }
        InputStream kept = new BufferedInputStream(stream);
        kept.mark(KEPT_BYTES);
        Optional<ReadOptions> format = Optional.of(ReadOptions.defaults());
        while (format.isPresent()) {
            try {
                return holdable(Net.read(kept, name, format.get(), options));
            } catch (InvalidInputException refusal) {
                if (!ImportDialogs.canAsk(refusal.getDetail())) {
                    throw refusal;
                }
                try {
                    kept.reset();
                } catch (IOException tooLarge) {
                    throw refusal;
                }
                format = ImportDialogs.ask(refusal.getDetail(), format.get());
            }
        }
        return PluginRun.cancel(context);
    }

    private static Net holdable(Net net) {
        try {
            PluginSupport.requireHoldable(net);
            return net;
        } catch (InvalidInputException refusal) {
            net.close();
            throw refusal;
        }
    }

    static void write(PluginContext context, NetSource net, Consumer<Net> save) {
        long started = System.nanoTime();
        try (Net model = net.open()) {
            save.accept(model);
        }
        PluginRun.letScriptCatchUp(context, started);
    }
}
