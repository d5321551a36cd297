package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.prom.Fakes.NEVER;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.junit.Test;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.FitResult;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.PreparedConformance;
import org.processmining.slpnnative.PreparedTraces;
import org.processmining.slpnnative.Probability;
import org.processmining.slpnnative.ReadOptions;
import org.processmining.slpnnative.Slpn;

/** A trace has one probability, in whichever way and order it is asked for. uEMSC of that trace alone is the same. */
public class EveryWayTest {
    /** As ProM's exporter writes them. */
    private static final String[] LABELS = {"caf\\u00E9", "b", null};

    private static final int PLACES = 3;
    private static final int TRANSITIONS = 7;

    private final Random random = new Random(2718);

    @Test
    public void onSeededNetsWithExactAndWithBoundedAnswers() {
        int possible = 0;
        int bounded = 0;
        for (int round = 0; round < 40; round++) {
            FakeNet promNet = new FakeNet(1);
            String file = addRandomTransitions(promNet, round % 2 == 1);
            try (Net net = read(file);
                    PreparedTraces traces = Slpn.prepareTraces(net)) {
                for (int question = 0; question < 3; question++) {
                    Probability once = askInEveryWay(net, promNet, traces, randomTrace());
                    possible += once.getValue() > 0 ? 1 : 0;
                    bounded += once.isExact() ? 0 : 1;
                }
            }
        }
        assertTrue(possible + " possible, " + bounded + " bounded", possible > 30 && bounded > 10);
    }

    @Test
    public void aFittedNetAndItsReopenedCopyHaveTheLogsSpelling() {
        try (Net net = read("2\n1\n0\n1\nlabel caf\\u00E9\n3\n1\n0\n1\n1\n");
                EventLog log = EventLog.builder().addTrace(LABELS[0]).build();
                FitResult fit = Slpn.fit(net, log);
                Net reopened = fit.getAfter().openNet()) {
            assertEquals(Collections.singletonList(LABELS[0]), reopened.getLabels());
            assertEquals(
                    LABELS[0], fit.getNet().getTransitions().get(0).getLabel().orElse(null));
            assertEquals(1, Slpn.traceProbability(reopened, "caf\u00E9").getValue(), 0);
        }
    }

    private static Net read(String file) {
        byte[] bytes = file.getBytes(StandardCharsets.US_ASCII);
        return Net.read(new ByteArrayInputStream(bytes), "net", ReadOptions.defaults(), Options.defaults());
    }

    /** Returns the same net as a file. Each place has a way to the end, and with piling the markings never end. */
    private String addRandomTransitions(FakeNet net, boolean piles) {
        int pile = PLACES + 1;
        StringBuilder file = new StringBuilder("5\n1\n0\n0\n0\n0\n" + (TRANSITIONS + (piles ? 1 : 0)) + "\n");
        for (int index = 0; index < TRANSITIONS; index++) {
            String label = LABELS[index < PLACES ? index : random.nextInt(LABELS.length)];
            int weight = 3 + random.nextInt(6);
            int from = index < PLACES ? index : random.nextInt(PLACES);
            int to = index < PLACES ? PLACES : random.nextInt(PLACES);
            net.with(label, weight, from, to);
            file.append(label == null ? "silent" : "label " + label);
            file.append("\n" + weight + "\n1\n" + from + "\n1\n" + to + "\n");
        }
        if (piles) {
            net.with(null, 1, 0, 0, pile);
            file.append("silent\n1\n1\n0\n2\n0\n" + pile + "\n");
        }
        return file.toString();
    }

    private String[] randomTrace() {
        String[] activities = {random.nextBoolean() ? LABELS[0] : "caf\u00E9", "b"};
        return random.ints(1 + random.nextInt(2), 0, 2)
                .mapToObj(index -> activities[index])
                .toArray(String[]::new);
    }

    private Probability askInEveryWay(Net net, FakeNet promNet, PreparedTraces traces, String[] trace) {
        Probability once = Slpn.traceProbability(net, trace);
        try (EventLog log = EventLog.builder().addTrace(trace).build();
                PreparedConformance prepared = Slpn.prepareConformance(net, log);
                Net reopened = Slpn.conformance(net, log).openNet();
                Net converted = ProMAdapters.toNet(promNet);
                Net calledBack = ProMAdapters.toNet(new FakeSemantics(promNet))) {
            Map<String, DoubleSupplier> ways = new LinkedHashMap<>();
            ways.put("uEMSC", () -> Slpn.uemsc(net, log).getValue());
            ways.put("prepared traces", () -> traces.probability(Arrays.asList(trace), Options.defaults())
                    .getValue());
            ways.put("prepared", () -> prepared.uemsc(net.getWeights()).getLower());
            ways.put("after other weights", () -> {
                prepared.uemsc(random.doubles(net.getWeights().length, 1, 2).toArray());
                return prepared.conformance(net.getWeights()).getUemsc();
            });
            ways.put("reopened", () -> Slpn.uemsc(reopened, log).getValue());
            ways.put("converted", () -> Slpn.traceProbability(converted, trace).getValue());
            ways.put("called back", () -> Slpn.uemsc(calledBack, log).getValue());
            ways.put("drop-in trace", () -> NativeTraceProbability.getTraceProbability(promNet, trace, NEVER));
            ways.put(
                    "drop-in uEMSC",
                    () -> NativeUnitEarthMovers.measureLogModel(
                            Fakes.log(String.join(" ", trace)), promNet, Fakes.byName(), NEVER));
            List<String> order = new ArrayList<>(ways.keySet());
            Collections.shuffle(order, random);
            double tolerance = once.isExact() ? 1e-14 : 1e-9;
            order.forEach(way -> assertEquals(
                    way + " of " + Arrays.toString(trace),
                    once.getValue(),
                    ways.get(way).getAsDouble(),
                    tolerance));
        }
        return once;
    }
}
