package org.processmining.slpnnative.install;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.prefs.BackingStoreException;
import java.util.prefs.Preferences;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts this jar into a ProM as a package, or takes it out again. Public only for the jar's main class. */
public final class Installer {
    private static final String NAME = "SlpnNative";
    private static final String JAR = "slpn-native.jar";
    private static final String DEPENDENCY = "dependency.";
    /** Where ProM remembers, by package and version, which classes had plug-ins. */
    private static final String CACHE = "/org/processmining/framework/plugin/_plugincache/slpnnative";

    private final String ownVersion;
    private final String folderName;
    private final ProMFolder prom;
    private final PrintStream out;

    /** Takes the folder that has {@code ProM.ini}, this jar's version, and where to say what changes. */
    public Installer(String folder, String ownVersion, PrintStream out) throws IOException {
        this.ownVersion = ownVersion;
        this.folderName = folder;
        this.prom = new ProMFolder(Paths.get(folder));
        this.out = out;
    }

    /** Installs or upgrades the package. */
    public void install() throws IOException {
        Map<String, String> attributes = new TreeMap<>();
        Map<String, String> dependencies = new TreeMap<>();
        readDescription(attributes, dependencies);
        fetch(missing(dependencies));
        PackageList list = new PackageList(prom.packages());
        List<String> before = list.installedVersions(NAME);
        Path jar = folderOf(ownVersion).resolve(JAR);
        boolean isNewJar = replace(jar, Files.readAllBytes(ownJar()));
        attributes.put("version", ownVersion);
        attributes.put("url", jar.toUri().toASCIIString());
        list.remove(NAME);
        list.add(attributes, dependencies.keySet());
        boolean isNewEntry = replace(list.file(), list.toBytes());
        for (String version : before) {
            if (!version.equals(ownVersion)) {
                delete(folderOf(version));
            }
        }
        if (isNewJar || isNewEntry) {
            forgetPlugins();
        }
        out.println(NAME + " " + ownVersion
                + (isNewJar || isNewEntry
                        ? " is installed. Start ProM again, and look for the plug-ins named \"Native ...\"."
                        : " was installed already; nothing has changed."));
        Set<String> lacking = missing(dependencies);
        if (!lacking.isEmpty()) {
            out.println("warning: the plug-ins that need " + String.join(", ", lacking)
                    + " will not load. Install these in ProM's package manager, and run this again.");
        }
        out.println("To undo this: java -jar " + JAR + " --uninstall-from \"" + folderName + "\"");
    }

    /** Removes the package. */
    public void uninstall() throws IOException {
        PackageList list = new PackageList(prom.packages());
        List<String> versions = list.installedVersions(NAME);
        if (versions.isEmpty()) {
            out.println(NAME + " is not installed; nothing has changed.");
            return;
        }
        if (!list.users(NAME).isEmpty()) {
            throw new IOException(
                    "ProM would not start without " + NAME + "; first remove " + String.join(", ", list.users(NAME)));
        }
        list.remove(NAME);
        replace(list.file(), list.toBytes());
        for (String version : versions) {
            delete(folderOf(version));
        }
        forgetPlugins();
        out.println(NAME + " is removed. The packages that it needed stay.");
    }

    /** Each dependency comes with one of its classes. */
    private static void readDescription(Map<String, String> attributes, Map<String, String> dependencies)
            throws IOException {
        Properties description = new Properties();
        try (InputStream in = Installer.class.getResourceAsStream("prom-package.properties")) {
            description.load(in);
        }
        for (String key : description.stringPropertyNames()) {
            Map<String, String> target = key.startsWith(DEPENDENCY) ? dependencies : attributes;
            target.put(key.replace(DEPENDENCY, ""), description.getProperty(key));
        }
    }

    private Set<String> missing(Map<String, String> dependencies) throws IOException {
        PackageList list = new PackageList(prom.packages());
        Set<String> missing = new TreeSet<>();
        for (Map.Entry<String, String> dependency : dependencies.entrySet()) {
            boolean isNeeded = !dependency.getValue().isEmpty();
            if (isNeeded
                    && list.installedVersions(dependency.getKey()).isEmpty()
                    && !prom.startsWithClass(dependency.getValue())) {
                missing.add(dependency.getKey());
            }
        }
        return missing;
    }

    private void fetch(Set<String> missing) throws IOException {
        if (missing.isEmpty()) {
            return;
        }
        out.println(
                "Asking ProM's package manager for " + String.join(", ", missing) + ". This can take some minutes.");
        Set<String> before = new PackageList(prom.packages()).installedNames();
        prom.installFromRepository(missing);
        Set<String> added = new PackageList(prom.packages()).installedNames();
        added.removeAll(before);
        added.forEach(name -> out.println("added the package " + name));
    }

    private Path folderOf(String version) {
        return prom.packages()
                .resolve((NAME + "-" + version).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9.-]", "_"));
    }

    private static Path ownJar() throws IOException {
        try {
            return Paths.get(Installer.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException e) {
            throw new IOException("this jar's own file cannot be found", e);
        }
    }

    /** Returns whether the file had to change. It is never left half written. */
    private boolean replace(Path file, byte[] content) throws IOException {
        boolean exists = Files.exists(file);
        if (exists && Arrays.equals(Files.readAllBytes(file), content)) {
            return false;
        }
        Path draft = Files.createDirectories(file.getParent()).resolve(file.getFileName() + ".new");
        try {
            Files.move(
                    Files.write(draft, content),
                    file,
                    StandardCopyOption.REPLACE_EXISTING,
                    StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
        out.println((exists ? "changed " : "wrote ") + file);
        return true;
    }

    private void delete(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).collect(Collectors.toList())) {
                    Files.delete(file);
                }
            }
            out.println("removed " + folder);
        }
    }

    private void forgetPlugins() {
        try {
            if (Preferences.userRoot().nodeExists(CACHE)) {
                Preferences.userRoot().node(CACHE).removeNode();
                Preferences.userRoot().flush();
            }
        } catch (BackingStoreException e) {
            out.println("warning: ProM's list of plug-ins was not cleared: " + e.getMessage());
        }
    }
}
