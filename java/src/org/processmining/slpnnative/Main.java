package org.processmining.slpnnative;

import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** {@code java -jar slpn-native.jar MODEL LOG}. The {@code slpn} program has the other analyses. */
final class Main {
    private static final String USAGE =
            "usage: java -jar slpn-native.jar MODEL LOG [--classifier KEYS] [--silent A,B] [--encoding NAME]";
    private static final int BAD_INPUT = 1;
    private static final int BAD_USAGE = 2;
    private static final int LIMIT_REACHED = 3;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(arguments));
    }

    private static int run(String[] arguments) {
        if (Arrays.asList(arguments).contains("--help")) {
            System.out.println(USAGE + "\nAny other option of the slpn program that takes a value works too.");
            return 0;
        }
        List<String> files = new ArrayList<>();
        Settings settings = Settings.NONE;
        for (Iterator<String> words = Arrays.asList(arguments).iterator(); words.hasNext(); ) {
            String word = words.next();
            if (word.startsWith("--") && words.hasNext()) {
                for (String value : "--silent".equals(word) ? words.next().split(",") : new String[] {words.next()}) {
                    settings = settings.with(word.substring(2), value);
                }
            } else {
                files.add(word);
            }
        }
        if (files.size() != 2) {
            System.err.println(USAGE);
            return BAD_USAGE;
        }
        return report(files.get(0), files.get(1), Options.defaults().with(settings));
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
