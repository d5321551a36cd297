package org.processmining.slpnnative.install;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.processmining.slpnnative.ChildJvm;
import org.processmining.slpnnative.Fixtures;

/** The folder of a ProM user, who has two listed packages and some files that are not listed. */
final class SampleProM {
    static final String VERSION = Fixtures.jarVersion();
    static final String OWN_FOLDER = "slpnnative-" + VERSION;
    static final Set<String> EARLIER_PACKAGES = new TreeSet<>(Arrays.asList("Log-2", "PetriNets-6"));
    static final Set<String> ALL_PACKAGES = new TreeSet<>(Arrays.asList(
            "AcceptingPetriNet-1",
            "EarthMoversStochasticConformanceChecking-1",
            "Log-2",
            "PetriNets-6",
            "SlpnNative-" + VERSION,
            "StochasticLabelledPetriNets-1.2",
            "StochasticPetriNets-1",
            "Widgets-6.10"));

    final Path home;
    final Path packages;
    final Path list;
    private final Map<String, String> earlierFiles = new TreeMap<>();

    SampleProM(Path home, String repositoryUrl) throws IOException {
        this.home = home;
        packages = home.resolve("packages");
        list = packages.resolve("packages.xml");
        write(
                home.resolve("ProM.ini"),
                "PROM_VERSION = Test\nRELEASE_PACKAGE = Log\nPROM_USER_FOLDER = .\nCHECK_PACKAGES = false\n"
                        + "AUTO_UPDATE = never\nPACKAGE_URL = " + repositoryUrl + "\n");
        writeList("");
        for (String name : Arrays.asList("log-2/Log.jar", "petrinets-6/PetriNets.jar", "mine/Mine.jar", "notes.txt")) {
            addFile(name);
        }
    }

    static String read(Path file) throws IOException {
        return new String(Files.readAllBytes(file), ISO_8859_1);
    }

    static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.write(file, text.getBytes(ISO_8859_1));
    }

    void writeList(String firstEntry) throws IOException {
        write(
                list,
                "<?xml version='1.0' encoding='iso-8859-1'?>\n<packages><installed-packages>\n" + firstEntry
                        + "<package name='Log' version='2' os='all' url='file:/Log.zip' desc='caf\u00E9'/>\n"
                        + "<package name='PetriNets' version='6' os='all' url='file:/PetriNets.zip'/>\n"
                        + "</installed-packages></packages>\n");
    }

    void addFile(String name) throws IOException {
        earlierFiles.put(name, "the user's " + name);
        write(packages.resolve(name), earlierFiles.get(name));
    }

    /** Installs in this JVM, which is much quicker than starting one. */
    String install() throws IOException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        new Installer(home.toString(), VERSION, new PrintStream(output, true)).install();
        return output.toString();
    }

    String failureOfInstall() {
        return assertThrows(IOException.class, this::install).getMessage();
    }

    ChildJvm startJar(String flag) throws IOException {
        return startJava("-jar", ChildJvm.JAR, flag, ".");
    }

    ChildJvm startJava(String... arguments) throws IOException {
        List<String> all = new ArrayList<>(Arrays.asList(
                "-XX:TieredStopAtLevel=1",
                "-Djava.awt.headless=true",
                "-Djava.util.prefs.userRoot=" + System.getProperty("java.util.prefs.userRoot")));
        all.addAll(Arrays.asList(arguments));
        return new ChildJvm(home, all);
    }

    String runManager(String... arguments) throws Exception {
        List<String> all = new ArrayList<>(Arrays.asList(
                "-cp",
                Fixtures.promLib() + File.separator + "*",
                "org.processmining.framework.packages.PackageManager"));
        all.addAll(Arrays.asList(arguments));
        return startJava(all.toArray(new String[0])).output(0);
    }

    /** The packages that ProM's manager finds installed, with all that they depend on. */
    Set<String> packagesForManager() throws Exception {
        Matcher enabled = Pattern.compile("(?m)^I[ +] (\\S+) \\[").matcher(runManager("list"));
        Set<String> found = new TreeSet<>();
        while (enabled.find()) {
            found.add(enabled.group(1));
        }
        return found;
    }

    /** Reads the file as plain XML, with no mending. */
    Set<String> packagesInList() throws IOException {
        return Xml.descendants(Xml.parse(Files.readAllBytes(list)), "package").stream()
                .filter(entry ->
                        "installed-packages".equals(entry.getParentNode().getNodeName()))
                .map(entry -> entry.getAttribute("name") + "-" + new PackageVersion(entry.getAttribute("version")))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Each file below a folder, by its relative path. */
    static Map<String, String> filesIn(Path folder) throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path file : paths.filter(Files::isRegularFile).collect(Collectors.toList())) {
                contents.put(folder.relativize(file).toString().replace('\\', '/'), read(file));
            }
        }
        return contents;
    }

    void assertEarlierFilesAreThere() throws IOException {
        for (Map.Entry<String, String> file : earlierFiles.entrySet()) {
            assertEquals(file.getValue(), read(packages.resolve(file.getKey())));
        }
    }

    void assertAllPackagesAreComplete() throws IOException {
        assertEquals(ALL_PACKAGES, packagesInList());
        for (String installed : ALL_PACKAGES) {
            Path folder = packages.resolve(installed.toLowerCase(Locale.ROOT));
            String jar = installed.replaceAll("-.*", ".jar");
            if (folder.endsWith(OWN_FOLDER)) {
                assertTrue(read(Paths.get(ChildJvm.JAR)).equals(read(folder.resolve("slpn-native.jar"))));
            } else if (!EARLIER_PACKAGES.contains(installed)) {
                assertEquals(jar, read(folder.resolve(jar)));
                assertEquals(2, filesIn(folder).size());
            }
        }
    }

    void assertNoScratchIsLeft() {
        assertFalse(Files.exists(packages.resolve(Transaction.SCRATCH)));
    }
}
