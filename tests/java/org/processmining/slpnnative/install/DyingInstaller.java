package org.processmining.slpnnative.install;

import java.io.IOException;
import java.io.PrintStream;

/** Installs into the working folder, and dies with no clean-up after a given number of lines of output. */
final class DyingInstaller {
    static final int DIED = 9;

    private DyingInstaller() {}

    public static void main(String[] arguments) throws IOException {
        PrintStream out = new PrintStream(System.out, true) {
            private int linesLeft = Integer.parseInt(arguments[1]);

            @Override
            public void println(String line) {
                super.println(line);
                if (--linesLeft == 0) {
                    Runtime.getRuntime().halt(DIED);
                }
            }
        };
        new Installer(".", arguments[0], out).install();
    }
}
