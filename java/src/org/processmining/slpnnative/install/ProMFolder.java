package org.processmining.slpnnative.install;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A ProM installation, as its {@code ProM.ini} describes it. */
final class ProMFolder {
    private static final String MANAGER = "org.processmining.framework.packages.PackageManager";

    private final Path home;
    private final Properties settings = new Properties();

    ProMFolder(Path folder) throws IOException {
        home = folder.toAbsolutePath().normalize();
        Path ini = home.resolve("ProM.ini");
        if (!Files.isRegularFile(ini)) {
            throw new IOException(folder + " is no ProM folder: it has no ProM.ini");
        }
        try (InputStream in = Files.newInputStream(ini)) {
            settings.load(in);
        } catch (IllegalArgumentException e) {
            throw new IOException(ini + " cannot be read: " + e.getMessage(), e);
        }
        if (!settings.containsKey("PROM_VERSION")) {
            throw new IOException(folder + " is no ProM folder: its ProM.ini has no PROM_VERSION");
        }
    }

    /** What ProM appends to its default folder and repository: 614 for version 6.14. */
    private String versionSuffix() {
        String version = settings.getProperty("PROM_VERSION");
        return version.contains(".") ? version.replace(".", "") : "";
    }

    /** The addresses of the main repository. There is none if this ProM has no package manager and names none. */
    List<String> repositoryMirrors() throws IOException {
        String named = settings.getProperty("PACKAGE_URL", "").trim();
        if (!named.isEmpty()) {
            return Arrays.asList(named.split(" +"));
        }
        String standard = "http://www.promtools.org/prom6/packages" + versionSuffix() + "/packages.xml";
        return startsWithClass(MANAGER) ? Collections.singletonList(standard) : Collections.emptyList();
    }

    Path packages() {
        String own = settings.getProperty("PROM_USER_FOLDER", "");
        Path standard = Paths.get(System.getProperty("user.home"), ".ProM" + versionSuffix());
        Path user = own.isEmpty() ? standard : home.resolve(own);
        return Paths.get(user.toString(), settings.getProperty("PACKAGE_FOLDER", "packages"))
                .toAbsolutePath()
                .normalize();
    }

    /** Whether a class is in the jars that ProM starts with, as it is where ProM was put together by hand. */
    boolean startsWithClass(String name) throws IOException {
        for (Path jar : jars()) {
            try (ZipFile zip = new ZipFile(jar.toFile())) {
                if (zip.getEntry(name.replace('.', '/') + ".class") != null) {
                    return true;
                }
            } catch (ZipException notAJar) {
                continue;
            }
        }
        return false;
    }

    private List<Path> jars() throws IOException {
        List<Path> jars = new ArrayList<>();
        for (String name : Arrays.asList("dist", settings.getProperty("LIB_FOLDER", "lib"))) {
            if (Files.isDirectory(home.resolve(name))) {
                try (Stream<Path> files = Files.walk(home.resolve(name), FileVisitOption.FOLLOW_LINKS)) {
                    files.filter(file -> file.toString().endsWith(".jar") && Files.isRegularFile(file))
                            .forEach(jars::add);
                }
            }
        }
        return jars;
    }
}
