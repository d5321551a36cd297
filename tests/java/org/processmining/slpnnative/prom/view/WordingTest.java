package org.processmining.slpnnative.prom.view;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.Test;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.EventLogBuilder;
import org.processmining.slpnnative.Fixtures;
import org.processmining.slpnnative.InvalidInputException;
import org.processmining.slpnnative.LimitExceededException;
import org.processmining.slpnnative.Message;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetBuilder;
import org.processmining.slpnnative.Options;
import org.processmining.slpnnative.PluginSupport;
import org.processmining.slpnnative.PluginSupport.Numbers;
import org.processmining.slpnnative.Slpn;
import org.processmining.slpnnative.TestOptions;

/** What the views tell someone who has not read the manual. */
public class WordingTest {
    private static Net sequenceOrSwap(double swapped) {
        NetBuilder builder = Net.builder();
        builder.addTransition("a", 1).from(builder.addPlace(1));
        builder.addTransition("b", swapped).from(builder.addPlace(1));
        return builder.build();
    }

    private static String answer(Net net, String... traces) {
        EventLogBuilder builder = EventLog.builder();
        for (int copy = 0; copy < 200; copy++) {
            Arrays.stream(traces).forEach(trace -> builder.addTrace(trace.split("")));
        }
        EventLog log = builder.build();
        return PluginSupport.judge(Slpn.activities(net, log), Slpn.testUemsc(net, log, TestOptions.ofRepeats(19)))
                .getKey();
    }

    @Test
    public void theAnswerTellsActivitiesFromWholeCases() {
        assertContains(answer(sequenceOrSwap(1), "ab", "ba"), "Yes, as far");
        assertContains(answer(sequenceOrSwap(1.45), "ab", "ba"), "in whole cases no");
        assertContains(answer(sequenceOrSwap(9), "ab", "ba"), "No, it is far off");
        assertContains(answer(sequenceOrSwap(1), "ab", "a"), "No, it is far off");
        assertContains(PluginSupport.judge(null, null).getKey(), "open");
    }

    @Test
    public void aRangeIsRoundedOutwardsAndAShareNeverToItsEnds() {
        assertEquals("0.123 to 0.126", Numbers.range(0.12399, 0.12501));
        assertEquals("99.9%", Numbers.finePercent(0.99999));
        assertEquals("1.00e-5 to 0.1", Numbers.range(1.001e-5, 0.09999));
        assertEquals("at least 12.3", Numbers.range(12.39, Double.POSITIVE_INFINITY));
        assertEquals("<0.1%", Numbers.roughPercent(1e-9));
    }

    @Test
    public void eachFrontEndWordsItsOwnRemedies() {
        List<Message> messages = new ArrayList<>();
        for (String[] pair : new String[][] {{"a", "z"}, {"a+complete", "a"}, {"a", "a+complete"}, {"tau", "z"}}) {
            NetBuilder builder = Net.builder();
            builder.addTransition(pair[0], 1).from(builder.addPlace(1));
            messages.addAll(Slpn.conformance(
                            builder.build(),
                            EventLog.builder().addTrace(pair[1]).build())
                    .getWarningMessages());
        }
        Options tight = Options.defaults().withMaxMarkings(1).withTolerance(0);
        messages.add(assertThrows(LimitExceededException.class, () -> Slpn.outcomes(Fixtures.parallelLoops(3), tight))
                .getDetail());
        Path options = Fixtures.PROJECT.resolve("tests/options");
        messages.addAll(Slpn.outcomes(Net.read(options.resolve("urgent.pnml"))).getWarningMessages());
        messages.addAll(Net.read(options.resolve("cyrillic.slpn")).getWarningMessages());
        messages.add(assertThrows(InvalidInputException.class, () -> Net.read(options.resolve("pools.bpmn")))
                .getDetail());
        String inJava = messages.toString();
        assertContains(
                inJava,
                "withMaxMarkings or -Dslpn.max-markings",
                "withPriorities(IGNORE)",
                "withSilent(\"tau\")",
                "withEncoding",
                "withPool");
        assertFalse(inJava, inJava.contains("--"));
        String inProM = messages.stream().map(Advice::word).collect(Collectors.joining("\n"));
        assertContains(inProM, "the button \"Limits\"", "\"Ignore the net's priorities\"", "\"invisible\" on tau");
        assertFalse(inProM, inProM.matches("(?s).*(--|-D|with[A-Z]).*"));
    }
}
