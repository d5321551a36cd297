package org.processmining.slpnnative;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.processmining.slpnnative.install.Installer;

/** The jar's command line, which is that of the {@code slpn} program, and the installer. */
final class Main {
    private static final String OWN_USAGE = "Usage: java -jar slpn-native.jar MODEL LOG, which is short for uemsc\n"
            + "       java -jar slpn-native.jar --install-into PROM_FOLDER\n"
            + "       java -jar slpn-native.jar --uninstall-from PROM_FOLDER\n";
    private static final int BAD_INPUT = 1;
    private static final int BAD_USAGE = 2;
    /** A command that waits for its input cannot be cancelled, and has no draft of a file. */
    private static final long CANCELLING_SECONDS = 2;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(arguments));
    }

    private static int run(String[] arguments) {
        if (arguments.length == 1 && "--help".equals(arguments[0])) {
            System.out.print(OWN_USAGE + "Any command below also follows java -jar slpn-native.jar.\n\n");
        }
        if (arguments.length > 0 && arguments[0].matches("(?s)--(install-into|uninstall-from)(=.*)?")) {
            String[] words = arguments.length == 1 ? arguments[0].split("=", 2) : arguments;
            if (words.length != 2) {
                System.err.print("error: give the folder that has ProM.ini\n" + OWN_USAGE);
                return BAD_USAGE;
            }
            return changeProM(words[0], words[1]);
        }
        try {
            return runProgram(Arrays.asList(arguments));
        } catch (SlpnException e) {
            System.err.println("error: " + e.getMessage());
            return BAD_INPUT;
        }
    }

    /** A signal cancels the command before the JVM ends, so that it leaves no draft of a file. */
    private static int runProgram(List<String> words) {
        AtomicBoolean isEnding = new AtomicBoolean();
        CountDownLatch done = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            isEnding.set(true);
            try {
                done.await(CANCELLING_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }));
        Settings properties = Settings.ofSystemLimits().with(Settings.ofSystemReading(Settings.NONE));
        try {
            return Wire.runProgram(
                    Call.withOnly(Options.defaults().withCanceller(isEnding::get)),
                    words,
                    properties.toList(),
                    System.getProperty("user.dir"));
        } finally {
            done.countDown();
        }
    }

    private static int changeProM(String flag, String folder) {
        try {
            Installer installer = new Installer(folder, Wire.VERSION, System.out);
            if ("--install-into".equals(flag)) {
                installer.install();
            } else {
                installer.uninstall();
            }
            return 0;
        } catch (FileSystemException e) {
            System.err.println(
                    "error: " + e + "; close ProM, and check that you may write there and that there is space");
            return BAD_INPUT;
        } catch (IOException | UncheckedIOException | InvalidPathException e) {
            System.err.println("error: " + e.getMessage());
            return BAD_INPUT;
        }
    }
}
