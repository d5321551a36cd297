package org.processmining.slpnnative;

import java.io.File;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.security.CodeSource;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Which of the jar's native libraries this JVM needs. */
final class Platform {
    static final String BUILD_IT = "build the library with `cargo build --release --lib` and name it with -D"
            + LibraryLoader.LIBRARY_PROPERTY + "=FILE";

    private final String system;
    private final String processor;

    private Platform(String system, String processor) {
        this.system = system;
        this.processor = processor;
    }

    static Platform current() {
        return of(System.getProperty("os.name"), System.getProperty("os.arch"), loadedLibraries());
    }

    static Platform of(String osName, String osArch, String loadedLibraries) {
        if (osArch.matches("x86|i[3-6]86|arm|aarch32")) {
            throw new NativeLibraryException("this Java is 32-bit (" + osArch + "); install a 64-bit Java");
        }
        if (loadedLibraries.contains("/ld-musl-")) {
            throw new NativeLibraryException("this Java uses musl, as on Alpine Linux, and the bundled library needs "
                    + "glibc; use a glibc-based system or image, or " + BUILD_IT);
        }
        String processor = osArch.replace("amd64", "x86_64").replace("arm64", "aarch64");
        return new Platform(systemOf(osName), processor);
    }

    private static String systemOf(String osName) {
        String name = osName.toLowerCase(Locale.ROOT);
        if (name.startsWith("windows")) {
            return "windows";
        }
        return name.matches("mac.*|darwin") ? "macos" : name;
    }

    private static String loadedLibraries() {
        try {
            return new String(Files.readAllBytes(Paths.get("/proc/self/maps")), StandardCharsets.ISO_8859_1);
        } catch (IOException | SecurityException e) {
            return "";
        }
    }

    boolean isWindows() {
        return "windows".equals(system);
    }

    String suffix() {
        if (isWindows()) {
            return ".dll";
        }
        return "macos".equals(system) ? ".dylib" : ".so";
    }

    InputStream openBundledLibrary() throws IOException {
        String file = (isWindows() ? "" : "lib") + "slpn_native" + suffix();
        String entry = "org/processmining/slpnnative/native/" + system + "-" + processor + "/" + file;
        InputStream library = fromOwnJar(entry);
        if (library == null) {
            library = Platform.class.getResourceAsStream("/" + entry);
        }
        if (library == null) {
            throw new NativeLibraryException("this jar has none for " + system + " on " + processor
                    + "; use a release jar, which covers Linux and macOS on x86-64 and ARM64 and Windows on x86-64, or "
                    + BUILD_IT);
        }
        return library;
    }

    /** The jar that this class came from, or null if that is no plain file. */
    static File ownJar() {
        try {
            CodeSource source = Platform.class.getProtectionDomain().getCodeSource();
            URL location = source == null ? null : source.getLocation();
            File jar = location == null ? null : new File(location.toURI());
            return jar != null && jar.isFile() ? jar : null;
        } catch (URISyntaxException | IllegalArgumentException | SecurityException e) {
            return null;
        }
    }

    /** A resource's URL breaks if a folder's name ends in '!', and keeps the jar open. */
    private static InputStream fromOwnJar(String name) throws IOException {
        File file = ownJar();
        if (file == null) {
            return null;
        }
        ZipFile jar = new ZipFile(file);
        ZipEntry entry = jar.getEntry(name);
        if (entry == null) {
            jar.close();
            return null;
        }
        return new FilterInputStream(jar.getInputStream(entry)) {
            @Override
            public void close() throws IOException {
                jar.close();
            }
        };
    }
}
