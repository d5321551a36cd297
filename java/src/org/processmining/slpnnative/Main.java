package org.processmining.slpnnative;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.Arrays;
import org.processmining.slpnnative.install.Installer;

/** {@code java -jar slpn-native.jar MODEL LOG}, and the installer. The {@code slpn} program has the other analyses. */
final class Main {
    private static final String USAGE = "usage: java -jar slpn-native.jar MODEL LOG [OPTIONS]\n"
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
            System.out.println(USAGE + CommandLine.helpOnOptions());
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
        CommandLine line;
        try {
            line = new CommandLine(arguments);
            if (line.files().size() != 2) {
                throw new IllegalArgumentException("give a net and a log");
            }
            // Any call checks the values of its options.
            Wire.version(new Call(line.options()));
        } catch (IllegalArgumentException | InvalidInputException e) {
            System.err.println("error: " + e.getMessage() + "\n" + USAGE + "--help lists the options");
            return BAD_USAGE;
        } catch (SlpnException e) {
            System.err.println("error: " + e.getMessage());
            return BAD_INPUT;
        }
        return report(line.files().get(0), line.files().get(1), line.options());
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

    private static int report(String model, String events, Options options) {
        try (Net net = Net.read(Paths.get(model), ReadOptions.defaults(), options);
                EventLog log = EventLog.read(Paths.get(events), ReadOptions.defaults(), options)) {
            Estimate result = Slpn.uemsc(net, log, options);
            System.out.println("uEMSC " + result.getValue());
            if (!result.isExact()) {
                System.out.println("bounded, not exact: the true value is " + result.getBounds());
            }
            result.getWarnings().forEach(warning -> System.err.println("warning: " + warning));
            return 0;
        } catch (SlpnException | InvalidPathException e) {
            System.err.println("error: " + e.getMessage());
            return e instanceof LimitExceededException ? LIMIT_REACHED : BAD_INPUT;
        }
    }
}
