package org.processmining.slpnnative;

/** How to test a measure against chance. Immutable: each {@code with} method returns a changed copy. */
public final class TestOptions {
    private final Wire.TestAsked asked;

    private TestOptions(Wire.TestAsked asked) {
        this.asked = asked;
    }

    /** Returns the options that draw or shuffle so many logs, with seed 0. With 99, the least p-value is 0.01. */
    public static TestOptions ofRepeats(long repeats) {
        return new TestOptions(new Wire.TestAsked(Arguments.notNegative(repeats, "repeats"), 0, null, null));
    }

    /** Sets the seed. The same seed gives the same result, with any number of threads. */
    public TestOptions withSeed(long seed) {
        return new TestOptions(new Wire.TestAsked(asked.repeats, seed, asked.firstCases, asked.secondCases));
    }

    /** Sets the number of cases, which a log of probabilities lacks. */
    public TestOptions withCases(long cases) {
        return withCases(cases, cases);
    }

    /** Sets the number of cases for each of two logs. */
    public TestOptions withCases(long first, long second) {
        Arguments.notNegative(Math.min(first, second), "cases");
        return new TestOptions(new Wire.TestAsked(asked.repeats, asked.seed, first, second));
    }

    Wire.TestAsked data() {
        return asked;
    }
}
