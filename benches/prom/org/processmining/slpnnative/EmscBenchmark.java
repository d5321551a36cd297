package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.deckfour.xes.model.XLog;
import org.processmining.earthmoversstochasticconformancechecking.parameters.EMSCParametersLogLog;
import org.processmining.earthmoversstochasticconformancechecking.parameters.EMSCParametersLogLogDefault;
import org.processmining.earthmoversstochasticconformancechecking.plugins.EarthMoversStochasticConformancePlugin;
import org.processmining.slpnnative.prom.NativeEarthMovers;
import org.processmining.slpnnative.prom.RealProM;

/** EMSC of two XLogs, beside ProM's own call. */
final class EmscBenchmark {
    private static final EMSCParametersLogLog PARAMETERS = new EMSCParametersLogLogDefault();

    private EmscBenchmark() {}

    static void run(List<String[]> rows) throws IOException, InterruptedException {
        System.out.println("\n| EMSC of two XLogs | our ms | ProM ms | ProM / ours |\n|---|--:|--:|--:|");
        for (String[] row : rows) {
            XLog first = RealProM.log(Fixtures.data(row[0]));
            XLog second = RealProM.log(Fixtures.data(row[1]));
            assertEquals(Double.parseDouble(row[4]), measure(first, second), 1e-9);
            double ours = Double.parseDouble(PeerJvm.bestTime(Ours.class, row));
            System.out.printf(
                    Locale.ROOT,
                    "| %s, %s | %.2f | %s |%n",
                    row[0],
                    row[1],
                    ours,
                    PeerJvm.beside(ours, EmscBenchmark.class, row));
        }
    }

    private static double measure(XLog first, XLog second) throws InterruptedException {
        return NativeEarthMovers.measureLogLog(first, second, PARAMETERS, () -> false)
                .getSimilarity();
    }

    /** Our call, timed just as ProM's is. */
    public static final class Ours {
        private Ours() {}

        public static void main(String[] files) throws IOException {
            XLog first = RealProM.log(Fixtures.data(files[0]));
            XLog second = RealProM.log(Fixtures.data(files[1]));
            PeerJvm.printBestTime(() -> measure(first, second));
        }
    }

    public static void main(String[] files) throws IOException {
        XLog first = RealProM.log(Fixtures.data(files[0]));
        XLog second = RealProM.log(Fixtures.data(files[1]));
        PeerJvm.printBestTime(
                () -> EarthMoversStochasticConformancePlugin.measureLogLog(first, second, PARAMETERS, () -> false));
    }
}
