package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.processmining.slpnnative.Fixtures.assertContains;

import org.junit.Test;

/** What users type into the plug-ins' forms. */
public class FormTest {
    @Test
    public void aSeedMayBeATimestamp() {
        assertEquals(1_797_762_717_000L, Form.wholeNumber(" 1797762717000 ", "the seed"));
    }

    @Test
    public void aRefusedNumberIsToldWhy() {
        assertContains(refusalOf("1.5"), "the seed must be a whole number");
        assertContains(refusalOf("9223372036854775808"), "the seed must be at most 9223372036854775807");
    }

    private static String refusalOf(String text) {
        return assertThrows(IllegalArgumentException.class, () -> Form.wholeNumber(text, "the seed"))
                .getMessage();
    }
}
