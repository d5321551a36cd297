package org.processmining.slpnnative;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import org.processmining.slpnnative.install.Installer;

/** {@code java -jar slpn-native.jar MODEL LOG}, and the installer. The {@code slpn} program has the other analyses. */
final class Main {
    private static final String USAGE = "usage: java -jar slpn-native.jar [uemsc] MODEL LOG [OPTIONS]\n"
            + "       java -jar slpn-native.jar emsc MODEL|LOG LOG [OPTIONS]\n"
            + "       java -jar slpn-native.jar fit MODEL LOG --objective NAME --output FILE [OPTIONS]\n"
            + "       java -jar slpn-native.jar --install-into PROM_FOLDER\n"
            + "       java -jar slpn-native.jar --uninstall-from PROM_FOLDER\n";
    private static final int BAD_INPUT = 1;
    private static final int BAD_USAGE = 2;
    private static final int LIMIT_REACHED = 3;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(arguments));
    }

    private static int run(String[] arguments) {
        if (Arrays.asList(arguments).contains("--help")) {
            System.out.println(USAGE + Commands.HELP + CommandLine.helpOnOptions());
            return 0;
        }
        if (arguments.length > 0 && arguments[0].matches("(?s)--(install-into|uninstall-from)(=.*)?")) {
            String[] words = arguments.length == 1 ? arguments[0].split("=", 2) : arguments;
            if (words.length != 2) {
                System.err.print("error: give the folder that has ProM.ini\n" + USAGE);
                return BAD_USAGE;
            }
            return changeProM(words[0], words[1]);
        }
        try {
            CommandLine line = new CommandLine(arguments);
            Commands command = new Commands(line);
            checkValues(line.options());
            command.run();
            return 0;
        } catch (SlpnException | InvalidPathException e) {
            System.err.println("error: " + e.getMessage());
            return e instanceof LimitExceededException ? LIMIT_REACHED : BAD_INPUT;
        } catch (OutOfMemoryError e) {
            System.err.println("error: Java's heap is too small for this; raise it with -Xmx");
            return LIMIT_REACHED;
        } catch (IllegalArgumentException e) {
            System.err.println("error: " + e.getMessage() + "\n" + USAGE + "--help lists the options");
            return BAD_USAGE;
        }
    }

    /** Any call checks the values of its options. */
    private static void checkValues(Options options) {
        try {
            Wire.version(new Call(options));
        } catch (InvalidInputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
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
