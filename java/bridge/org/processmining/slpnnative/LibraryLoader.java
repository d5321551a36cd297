package org.processmining.slpnnative;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Loads the library that the user names, or else a private copy of the jar's own.
 *
 * <p>Each class loader and each JVM gets a copy with a unique name, because a JVM binds a file to
 * one class loader and another JVM might still be writing a shared one.
 */
final class LibraryLoader {
    static final String LIBRARY_PROPERTY = "slpn.native.library";
    static final String FOLDER_PROPERTY = "slpn.native.folder";

    private static final String PREFIX = "slpn-native-";
    /** A younger copy may belong to a JVM that has not opened it yet. */
    private static final long STALE_MILLIS = 2_000;

    private LibraryLoader() {}

    static void load() {
        String named = System.getProperty(LIBRARY_PROPERTY);
        if (named == null) {
            loadBundled(Platform.current());
            return;
        }
        try {
            link(new File(named));
        } catch (UnsatisfiedLinkError e) {
            throw new NativeLibraryException(e.getMessage() + "; check -D" + LIBRARY_PROPERTY + "=" + named
                    + ", or leave it out to use the jar's own library, which also works in several class loaders");
        }
    }

    private static void loadBundled(Platform platform) {
        String chosen = System.getProperty(FOLDER_PROPERTY);
        List<File> folders = chosen != null
                ? Collections.singletonList(new File(chosen))
                : Arrays.asList(
                        new File(System.getProperty("java.io.tmpdir")),
                        new File(System.getProperty("user.home"), ".cache/slpn-native"));
        List<String> failures = new ArrayList<>();
        for (File folder : folders) {
            try {
                loadCopy(folder, platform);
                return;
            } catch (IOException | InvalidPathException e) {
                failures.add(folder + " is not writable (" + e + ")");
            } catch (UnsatisfiedLinkError e) {
                failures.add("a copy in " + folder + " does not load (" + e.getMessage() + ")");
            }
        }
        throw new NativeLibraryException(String.join(", and ", failures)
                + "; name another folder, which is writable and allows programs, with -D" + FOLDER_PROPERTY
                + "=FOLDER");
    }

    private static void loadCopy(File folder, Platform platform) throws IOException {
        if (!folder.isDirectory()) {
            Files.createDirectories(folder.toPath());
        }
        if (platform.isWindows()) {
            removeStaleCopies(folder);
        }
        File copy = createPrivateFile(folder, platform);
        // While it is open, Windows keeps other JVMs from removing it.
        InputStream guard = new FileInputStream(copy);
        try {
            try (InputStream in = platform.openBundledLibrary();
                    OutputStream out = new FileOutputStream(copy)) {
                Inputs.copy(in, out);
            }
            link(copy);
        } catch (UnsatisfiedLinkError e) {
            // The copy has the permission, so only its file system can deny it.
            boolean isNoexec = !platform.isWindows() && !copy.canExecute();
            throw isNoexec ? new UnsatisfiedLinkError("the folder is mounted noexec: " + e.getMessage()) : e;
        } finally {
            guard.close();
            // This fails on Windows while the library is loaded. A later start removes it there.
            copy.delete();
        }
    }

    /** Files.createTempFile would seed a SecureRandom, which on Windows goes through every network adapter. */
    private static File createPrivateFile(File folder, Platform platform) throws IOException {
        long unique = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);
        Path file = folder.toPath().resolve(PREFIX + Wire.VERSION + "-" + unique + platform.suffix());
        if (platform.isWindows()) {
            return Files.createFile(file).toFile();
        }
        return Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")))
                .toFile();
    }

    /** Copies that are in use cannot be deleted, so only the abandoned ones go. */
    private static void removeStaleCopies(File folder) {
        File[] copies = folder.listFiles((parent, name) -> name.matches(PREFIX + "[0-9.]+-[0-9]+\\.dll"));
        for (File copy : copies == null ? new File[0] : copies) {
            if (System.currentTimeMillis() - copy.lastModified() > STALE_MILLIS) {
                copy.delete();
            }
        }
    }

    private static void link(File library) {
        try {
            System.load(library.getAbsolutePath());
        } catch (UnsatisfiedLinkError e) {
            Optional<String> systemCause = LoadFailure.systemCause(e);
            if (systemCause.isPresent()) {
                throw new NativeLibraryException(systemCause.get());
            }
            throw e;
        } catch (RuntimeException e) {
            // Java 8 does not have the class of this exception.
            if ("java.lang.IllegalCallerException".equals(e.getClass().getName())) {
                throw new NativeLibraryException("this Java denies native access; start it with --enable-native-access="
                        + "ALL-UNNAMED, or with org.processmining.slpnnative there if the jar is on the module path");
            }
            throw e;
        }
    }
}
