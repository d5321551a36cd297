package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.deckfour.xes.classification.XEventNameClassifier;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.impl.XAttributeLiteralImpl;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.processmining.slpnnative.CancelledException;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Fixtures;

/** A large log is read on several threads, and nobody can tell. */
public class LogThreadsTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private XLog log;

    @Before
    public void shuffleALog() throws IOException {
        log = RealProM.log(Fixtures.data("corpus/bpic13-i.slang"));
        Collections.shuffle(log, new Random(1));
        System.setProperty("slpn.threads", "4");
        assertEquals(4, LogParts.threadsFor(log));
    }

    @After
    public void restoreThreads() {
        System.clearProperty("slpn.threads");
    }

    @Test
    public void theVariantsKeepTheirOrderAndCounts() throws IOException {
        List<String> alone = variantsOn(1);
        for (int round = 0; round < 12; round++) {
            assertEquals(alone, variantsOn(2 + round % 3));
        }
    }

    @Test
    public void aFailureInTheLastPartReachesTheCaller() {
        XAttributeLiteralImpl unreadable = new XAttributeLiteralImpl(Classifiers.NAME, "a") {
            private static final long serialVersionUID = 1;

            @Override
            public String toString() {
                throw new UnsupportedOperationException("unreadable");
            }
        };
        log.get(log.size() - 1).get(0).getAttributes().put(Classifiers.NAME, unreadable);
        assertThrows(UnsupportedOperationException.class, () -> variantsOn(4));
    }

    @Test
    public void onlyTheCallingThreadAsksWhetherToCancel() {
        Thread caller = Thread.currentThread();
        AtomicInteger strangers = new AtomicInteger();
        assertThrows(
                CancelledException.class,
                () -> LogConverter.convert(log, Classifiers.ofKeys(Classifiers.NAME), () -> {
                    strangers.addAndGet(Thread.currentThread() == caller ? 0 : 1);
                    return true;
                }));
        assertEquals(0, strangers.get());
    }

    private List<String> variantsOn(int threads) throws IOException {
        System.setProperty("slpn.threads", Integer.toString(threads));
        Path file = folder.getRoot().toPath().resolve("variants.slang");
        try (EventLog variants = ProMAdapters.toLog(log, new XEventNameClassifier())) {
            variants.writeSlang(file);
            List<String> lines = Files.readAllLines(file);
            lines.addAll(variants.getActivities());
            return lines;
        }
    }
}
