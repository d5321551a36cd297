package org.processmining.slpnnative;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells from the dynamic linker's message what the system lacks. It matches names, since the words are translated. */
final class LoadFailure {
    private static final Pattern GLIBC_VERSION = Pattern.compile("\\bGLIBC_([0-9]+(\\.[0-9]+)+)");
    /** The linker gives a library that it did not find by its bare name, and any other by its path. */
    private static final Pattern MISSING_LIBRARY = Pattern.compile(": (lib[\\w+-]+\\.so[.0-9]*): ");

    private LoadFailure() {}

    /** The cause and its remedy, if it is one that no other folder or copy would help with. */
    static Optional<String> systemCause(UnsatisfiedLinkError failure) {
        String message = String.valueOf(failure.getMessage());
        Matcher glibc = GLIBC_VERSION.matcher(message);
        if (glibc.find()) {
            return Optional.of("this system's glibc is older than the " + glibc.group(1) + " that the library needs ("
                    + message + "); use a release jar, which needs glibc 2.17, or " + Platform.BUILD_IT);
        }
        Matcher missing = MISSING_LIBRARY.matcher(message);
        if (missing.find()) {
            String name = missing.group(1);
            String provider =
                    name.startsWith("libgcc_s") ? "libgcc, which Debian calls libgcc-s1" : "the package that has it";
            return Optional.of("this system lacks " + name + " (" + message + "); install " + provider);
        }
        return Optional.empty();
    }
}
