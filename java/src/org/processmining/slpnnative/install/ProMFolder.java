package org.processmining.slpnnative.install;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A ProM installation, as its {@code ProM.ini} describes it. */
final class ProMFolder {
    private static final long MANAGER_MINUTES = 15;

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

    Path packages() {
        String version = settings.getProperty("PROM_VERSION");
        String suffix = version.contains(".") ? version.replace(".", "") : "";
        String own = settings.getProperty("PROM_USER_FOLDER", "");
        Path user = own.isEmpty() ? Paths.get(System.getProperty("user.home"), ".ProM" + suffix) : home.resolve(own);
        return Paths.get(user.toString(), settings.getProperty("PACKAGE_FOLDER", "packages"))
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

    /** Has ProM's own package manager install packages, from the repository that this ProM is set to use. */
    void installFromRepository(Collection<String> names) throws IOException {
        String manager = "org.processmining.framework.packages.PackageManager";
        if (startsWithClass(manager)) {
            run(manager, "update");
            // It installs nothing if one name is unknown.
            for (String name : names) {
                run(manager, "change", "+" + name);
            }
        }
    }

    /** The command for another JVM, with ProM's jars and with this one's home, preferences and proxies. */
    private List<String> javaCommand(String... mainAndArguments) throws IOException {
        String classPath = jars().stream()
                .map(jar -> home.relativize(jar.getParent()) + File.separator + "*")
                .distinct()
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(Arrays.asList(
                Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.awt.headless=true",
                "-Dsun.net.client.defaultConnectTimeout=15000",
                "-Dsun.net.client.defaultReadTimeout=60000",
                "-cp",
                classPath));
        for (String property : System.getProperties().stringPropertyNames()) {
            if (property.matches("user\\.home|java\\.util\\.prefs\\.userRoot|https?\\.(proxy|nonProxy).*")) {
                command.add("-D" + property + "=" + System.getProperty(property));
            }
        }
        command.addAll(Arrays.asList(mainAndArguments));
        return command;
    }

    private void run(String... mainAndArguments) throws IOException {
        List<String> command = javaCommand(mainAndArguments);
        File transcript = File.createTempFile("prom-package-manager", ".txt");
        Process process = new ProcessBuilder(command)
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(transcript)
                .start();
        try {
            process.waitFor(MANAGER_MINUTES, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            process.destroyForcibly();
            transcript.delete();
        }
    }
}
