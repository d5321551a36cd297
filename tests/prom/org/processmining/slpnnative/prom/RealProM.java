package org.processmining.slpnnative.prom;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.deckfour.xes.factory.XFactory;
import org.deckfour.xes.factory.XFactoryNaiveImpl;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemantics;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSemanticsImpl;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;
import org.processmining.stochasticlabelledpetrinets.plugins.StochasticLabelledPetriNetImportPlugin;

/** ProM's own objects, made by ProM's own code. */
public final class RealProM {
    private RealProM() {}

    public static StochasticLabelledPetriNetSimpleWeights net(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return StochasticLabelledPetriNetImportPlugin.read(in);
        }
    }

    /** A semantics that is not ProM's stock class, and so has to be called back. */
    public static StochasticLabelledPetriNetSemantics customSemantics(StochasticLabelledPetriNetSimpleWeights net) {
        return new StochasticLabelledPetriNetSemanticsImpl(net) {
            @Override
            public double getTransitionWeight(int transition) {
                return net.getTransitionWeight(transition);
            }

            @Override
            public double getTotalWeightOfEnabledTransitions() {
                return enabledTransitions.stream()
                        .mapToDouble(net::getTransitionWeight)
                        .sum();
            }
        };
    }

    /** Spells out a file of variants, whose probabilities must be fractions with one denominator. */
    public static XLog log(Path slang) throws IOException {
        Iterator<String> lines = linesOf(slang).stream()
                .filter(line -> !line.startsWith("#"))
                .skip(2)
                .iterator();
        XFactory factory = new XFactoryNaiveImpl();
        XLog log = factory.createLog();
        while (lines.hasNext()) {
            int count = Integer.parseInt(lines.next().split("/")[0]);
            List<String> names = Stream.generate(lines::next)
                    .limit(Integer.parseInt(lines.next()))
                    .collect(Collectors.toList());
            for (int copy = 0; copy < count; copy++) {
                XTrace trace = factory.createTrace();
                for (String name : names) {
                    XEvent event = factory.createEvent();
                    event.getAttributes()
                            .put("concept:name", factory.createAttributeLiteral("concept:name", name, null));
                    trace.add(event);
                }
                log.add(trace);
            }
        }
        return log;
    }

    private static List<String> linesOf(Path file) throws IOException {
        try (InputStream stored = Files.newInputStream(file);
                InputStream plain = file.toString().endsWith(".gz") ? new GZIPInputStream(stored) : stored) {
            return new BufferedReader(new InputStreamReader(plain, StandardCharsets.UTF_8))
                    .lines()
                    .collect(Collectors.toList());
        }
    }
}
