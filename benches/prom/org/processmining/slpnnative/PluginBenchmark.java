package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;
import org.processmining.earthmoversstochasticconformancechecking.parameters.uEMSCParameters;
import org.processmining.earthmoversstochasticconformancechecking.parameters.uEMSCParametersDefault;
import org.processmining.earthmoversstochasticconformancechecking.plugins.UnitEarthMoversStochasticConformancePlugin;
import org.processmining.framework.plugin.ProMCanceller;
import org.processmining.slpnnative.prom.NativeUnitEarthMovers;
import org.processmining.slpnnative.prom.ProMAdapters;
import org.processmining.slpnnative.prom.RealProM;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNet;
import org.processmining.stochasticlabelledpetrinets.StochasticLabelledPetriNetSimpleWeights;

/** The call from an XLog to uEMSC, beside ProM's own and beside the least that any such call must do. */
final class PluginBenchmark {
    private static final uEMSCParameters PARAMETERS = new uEMSCParametersDefault();
    private static final ProMCanceller NEVER = () -> false;

    private PluginBenchmark() {}

    static void run(List<String[]> rows) throws IOException, InterruptedException {
        if (!rows.isEmpty()) {
            System.out.println("\n"
                    + "| case | events | by net ms | by semantics | by callbacks | ProM ms | ProM / slower of"
                    + " first two | by net / floor |");
            System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|");
        }
        for (String[] row : rows) {
            measure(
                    row,
                    RealProM.net(Fixtures.data("corpus/" + row[0])),
                    RealProM.log(Fixtures.data("corpus/" + row[1])));
        }
    }

    private static void measure(String[] row, StochasticLabelledPetriNetSimpleWeights net, XLog log)
            throws IOException, InterruptedException {
        System.gc();
        long events = log.stream().mapToLong(List::size).sum();
        double byNet = checkedMs(row, () -> NativeUnitEarthMovers.measureLogModel(log, net, PARAMETERS, NEVER));
        double bySemantics = checkedMs(
                row, () -> NativeUnitEarthMovers.measureLogModel(log, net.getDefaultSemantics(), PARAMETERS, NEVER));
        // ProM's own token counts overflow on the first two, and the others need the net's structure.
        String byCallbacks = row[0].matches(".*(many-tokens|unbounded-silent|bpic11.imf|mined/).*")
                ? "-"
                : format(
                        "%.2f",
                        checkedMs(
                                row,
                                () -> NativeUnitEarthMovers.measureLogModel(
                                        log, RealProM.customSemantics(net), PARAMETERS, NEVER)));
        String floor = events > 50_000 && !row[0].contains("mined/") ? format("%.2f", overFloor(net, log)) : "-";
        System.out.println(format(
                "| %s | %d | %.2f | %.2f | %s | %s | %s |",
                row[0].replace(".slpn", "").replace("../", ""),
                events,
                byNet,
                bySemantics,
                byCallbacks,
                PeerJvm.beside(Math.max(byNet, bySemantics), PluginBenchmark.class, row),
                floor));
    }

    private static double checkedMs(String[] row, DoubleSupplier call) {
        double lower = Double.parseDouble(row[2]);
        double upper = Double.parseDouble(row[3]);
        double slack = lower == upper && !row[0].contains("unbounded-silent") ? 1e-9 * lower : 1e-9;
        return Benchmark.medianMs(() -> {
            double value = call.getAsDouble();
            assertTrue(row[0] + " gave " + value, lower - slack <= value && value <= upper + slack);
        });
    }

    /**
     * The floor is a bare loop that reads each event's name, plus the engine on a new log. They take turns
     * with the call.
     */
    private static double overFloor(StochasticLabelledPetriNet net, XLog log) {
        double[] ratios = new double[15];
        try (Net model = ProMAdapters.toNet(net)) {
            for (int round = 0; round < ratios.length; round++) {
                try (EventLog variants = ProMAdapters.toLog(log, PARAMETERS.getClassifierA())) {
                    long start = System.nanoTime();
                    assertTrue(readNames(log) > 0);
                    double engine = Slpn.uemsc(model, variants).getValue();
                    long middle = System.nanoTime();
                    assertEquals(engine, NativeUnitEarthMovers.measureLogModel(log, net, PARAMETERS, NEVER), 0);
                    ratios[round] = (double) (System.nanoTime() - middle) / (middle - start);
                }
            }
        }
        Arrays.sort(ratios);
        return ratios[ratios.length / 2];
    }

    private static long readNames(XLog log) {
        long characters = 0;
        for (XTrace trace : log) {
            for (XEvent event : trace) {
                characters +=
                        event.getAttributes().get("concept:name").toString().length();
            }
        }
        return characters;
    }

    public static void main(String[] files) throws IOException {
        StochasticLabelledPetriNet net = RealProM.net(Fixtures.data("corpus/" + files[0]));
        XLog log = RealProM.log(Fixtures.data("corpus/" + files[1]));
        PeerJvm.printBestTime(() -> UnitEarthMoversStochasticConformancePlugin.measureLogModel(
                log, net.getDefaultSemantics(), PARAMETERS, NEVER));
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
