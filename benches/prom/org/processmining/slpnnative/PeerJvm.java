package org.processmining.slpnnative;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Times ProM's own code. Not all of it can be interrupted, so it gets a JVM of its own. */
final class PeerJvm {
    private static final String TOO_SLOW = "too slow";
    private static final String FAILS = "fails";
    private static final int LIMIT_SECONDS = Integer.parseInt(System.getenv().getOrDefault("PEER_SECONDS", "10"));

    private PeerJvm() {}

    /** The cells for ProM's time and its ratio to ours. The main method gets the row's two files. */
    static String beside(double ours, Class<?> main, String[] row) throws IOException, InterruptedException {
        if (LIMIT_SECONDS == 0) {
            return "- | -";
        }
        String answer = bestTime(main, row);
        if (TOO_SLOW.equals(answer)) {
            return String.format(Locale.ROOT, "> %d | > %.0f", LIMIT_SECONDS * 1000, LIMIT_SECONDS * 1000 / ours);
        }
        return FAILS.equals(answer)
                ? "fails | -"
                : String.format(Locale.ROOT, "%.2f | %.1f", Double.valueOf(answer), Double.parseDouble(answer) / ours);
    }

    /** The last line that the main method prints, in a JVM of its own. */
    static String bestTime(Class<?> main, String[] row) throws IOException, InterruptedException {
        List<String> flags = Arrays.asList(
                "-Xmx4g", "-Djava.library.path=" + Fixtures.promLib(), "-Dslpn.data=" + Fixtures.data(""));
        return ChildJvm.running(main, flags, row[0], row[1]).output(0).trim().replaceAll("(?s).*\n", "");
    }

    /**
     * Takes the best time within a second of trying, which warms the JVM up on the small cases. A first call also loads
     * classes and libraries, so another follows if the limit leaves room for it. It ends the JVM.
     */
    static void printBestTime(Callable<Object> call) {
        if (LIMIT_SECONDS > 0) {
            Executors.newSingleThreadScheduledExecutor()
                    .schedule(() -> finish(TOO_SLOW), LIMIT_SECONDS * 1000L + 50, TimeUnit.MILLISECONDS);
        }
        long best = Long.MAX_VALUE;
        long first = System.nanoTime();
        long worthRepeating = TimeUnit.SECONDS.toNanos(LIMIT_SECONDS) / 4;
        for (int calls = 0; System.nanoTime() - first < 800_000_000L || calls == 1 && best < worthRepeating; calls++) {
            long start = System.nanoTime();
            try {
                call.call();
            } catch (Exception | LinkageError | OutOfMemoryError e) {
                finish(FAILS);
            }
            best = Math.min(best, System.nanoTime() - start);
        }
        finish(Double.toString(best / 1e6));
    }

    private static void finish(String answer) {
        System.out.println(answer);
        Runtime.getRuntime().halt(0);
    }
}
