package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.Random;
import org.junit.Test;

/** The generated classes are held to the Rust declarations by a Rust test. These hold the rest of the Java to it. */
public class WireTest {
    /** Ordinals are API, and japicmp does not look at them. */
    @Test
    public void publicEnumsKeepTheirOrder() {
        assertEquals(
                "[READING, COMPILING, EXPLORING, SOLVING, BOUNDING, WRITING, FITTING, SAMPLING]",
                Arrays.toString(Phase.values()));
        assertEquals("[HOLDS, FAILS, DEPENDS, UNDECIDED]", Arrays.toString(Robustness.values()));
        assertEquals("[UEMSC, LIKELIHOOD, ALIGNED, EMSC]", Arrays.toString(Objective.values()));
        assertEquals("[EXACT, BOUNDED, ESTIMATED]", Arrays.toString(Certainty.values()));
        assertEquals("[EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST]", Arrays.toString(Operator.values()));
        assertEquals("[DMY, MDY, YMD]", Arrays.toString(ReadOptions.DateOrder.values()));
        assertEquals("[MEAN, RATE, WEIGHTS]", Arrays.toString(ReadOptions.Timed.values()));
    }

    @Test
    public void everyOperatorCrossesAndComesBack() {
        DeclareModel.Builder model = DeclareModel.builder();
        for (Operator operator : Operator.values()) {
            model.add(Specification.ltlf("a"), operator, 0.5);
        }
        assertEquals(
                "[a = 0.5 fails: 0.75, a != 0.5 holds: 0.75, a < 0.5 fails: 0.75, a <= 0.5 fails: 0.75, "
                        + "a > 0.5 holds: 0.75, a >= 0.5 holds: 0.75]",
                Slpn.compliance(Fixtures.choice(), model.build()).getVerdicts().toString());
    }

    @Test
    public void anExceptionHasItsLimitAndItsRemedyAsData() {
        Options tight = Options.defaults().withMaxMarkings(1).withTolerance(0);
        LimitExceededException stopped =
                assertThrows(LimitExceededException.class, () -> Slpn.outcomes(Fixtures.parallelLoops(3), tight));
        assertEquals(Limit.MARKINGS, stopped.getLimit());
        assertEquals(MessageKind.LIMIT, stopped.getDetail().getKind());
        assertEquals(
                Collections.singletonMap("max-markings", "1"),
                stopped.getDetail().getValues());
        assertEquals(
                Optional.of("max-markings"),
                stopped.getDetail().getRemedies().get(0).get(1).getOption());
    }

    @Test
    public void bothSidesRefuseWhatIsLeftOver() {
        Call call = new Call();
        MessageWriter version = call.begin(1).flag(true);
        assertContains(
                assertThrows(InvalidInputException.class, () -> call.send(version))
                        .getMessage(),
                "one release");
        MessageReader reply = new MessageReader(new byte[5]);
        reply.integer();
        assertThrows(SlpnException.class, reply::finish);
    }

    @Test
    public void garbledRequests() {
        Random random = new Random(1);
        for (int operation : new int[] {10, 20, 41, 42, 44, 65}) {
            for (int round = 0; round < 200; round++) {
                Call call = new Call();
                MessageWriter request = call.begin(operation);
                random.ints(random.nextInt(3), 100, Integer.MAX_VALUE).forEach(request::integer);
                assertThrows(InvalidInputException.class, () -> call.send(request));
            }
        }
    }
}
