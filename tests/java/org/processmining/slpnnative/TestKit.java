package org.processmining.slpnnative;

import org.junit.internal.TextListener;
import org.junit.runner.JUnitCore;
import org.junit.runner.Result;
import org.junit.runner.notification.Failure;

/** Runs test classes without Gradle. Unlike JUnit's own main class, it says what was skipped. */
public final class TestKit {
    private TestKit() {}

    public static void main(String[] names) throws ClassNotFoundException {
        Class<?>[] classes = new Class<?>[names.length];
        for (int index = 0; index < names.length; index++) {
            classes[index] = Class.forName(names[index]);
        }
        JUnitCore junit = new JUnitCore();
        junit.addListener(new TextListener(System.out) {
            @Override
            public void testAssumptionFailure(Failure skipped) {
                System.out.println("SKIPPED " + skipped);
            }
        });
        Result result = junit.run(classes);
        int skipped = result.getAssumptionFailureCount();
        System.out.printf(
                "Java %s on %s %s%n%d passed, %d failed, %d skipped%n",
                System.getProperty("java.version"),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                result.getRunCount() - result.getFailureCount() - skipped,
                result.getFailureCount(),
                skipped);
        System.exit(result.wasSuccessful() ? 0 : 1);
    }
}
