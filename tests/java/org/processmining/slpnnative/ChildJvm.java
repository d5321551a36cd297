package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeFalse;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs another JVM like this one. */
public final class ChildJvm {
    public static final String JAR = Fixtures.locationOf(Slpn.class).toString();

    private final Process process;
    private final File transcript;

    public ChildJvm(Path folder, List<String> arguments) throws IOException {
        assumeFalse("this JVM cannot start another", Boolean.getBoolean("slpn.emulated"));
        List<String> command = new ArrayList<>(arguments);
        command.add(0, Paths.get(System.getProperty("java.home"), "bin", "java").toString());
        transcript = File.createTempFile("transcript", ".txt");
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(transcript)
                .start();
        process.getOutputStream().close();
    }

    /** Runs {@code java -jar} on the example. */
    static ChildJvm onExample(String... flags) throws IOException {
        List<String> arguments = new ArrayList<>(Arrays.asList(flags));
        arguments.addAll(Arrays.asList("-jar", JAR, "examples/order-to-cash.pnml", "examples/orders.xes"));
        return new ChildJvm(Fixtures.PROJECT, arguments);
    }

    /** Runs a class of the tests. */
    public static ChildJvm running(Class<?> main, List<String> flags, String... arguments) throws IOException {
        List<String> all = new ArrayList<>(flags);
        all.add("-Dslpn.project=" + Fixtures.PROJECT);
        all.addAll(Arrays.asList("-cp", System.getProperty("java.class.path"), main.getName()));
        all.addAll(Arrays.asList(arguments));
        return new ChildJvm(Fixtures.PROJECT, all);
    }

    private String outputSoFar() throws IOException {
        return new String(Files.readAllBytes(transcript.toPath()), StandardCharsets.UTF_8).replace("\r", "");
    }

    /** Waits until it has printed this. */
    public void awaitOutput(String text) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (!outputSoFar().contains(text) && process.isAlive() && System.nanoTime() < deadline) {
            Thread.sleep(10);
        }
        Fixtures.assertContains(outputSoFar(), text);
    }

    /** Ends it with no chance to clean up. */
    public void kill() throws InterruptedException {
        assertTrue("it had ended", process.isAlive());
        process.destroyForcibly().waitFor();
        transcript.delete();
    }

    /** Waits, checks the exit status, and returns what was printed on both streams. */
    public String output(int status) throws IOException, InterruptedException {
        try {
            boolean ended = process.waitFor(5, TimeUnit.MINUTES);
            String output = outputSoFar();
            assertTrue("did not end: " + output, ended);
            assertEquals(output, status, process.exitValue());
            return output;
        } finally {
            process.destroyForcibly();
            transcript.delete();
        }
    }
}
