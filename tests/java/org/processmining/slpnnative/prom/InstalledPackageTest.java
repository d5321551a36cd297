package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.Test;
import org.processmining.slpnnative.ChildJvm;
import org.processmining.slpnnative.EventLog;
import org.processmining.slpnnative.Fixtures;
import org.processmining.slpnnative.Net;
import org.processmining.slpnnative.NetBuilder;
import org.processmining.slpnnative.Slpn;

/** Sets up a ProM of its own in build/prom-run, with a repository of local files, and runs scripts there. */
public class InstalledPackageTest {
    private static final String MANAGER = "org.processmining.framework.packages.PackageManager";
    /** Each depends on the one before. */
    private static final List<String> PACKAGES = Arrays.asList(
            "BasicUtils",
            "Widgets",
            "Log",
            "PetriNets",
            "AcceptingPetriNet",
            "Murata",
            "Properties",
            "ProcessTree",
            "InductiveMinerDeprecated",
            "InductiveMiner",
            "StochasticPetriNets",
            "StochasticLabelledPetriNets",
            "EarthMoversStochasticConformanceChecking");

    private final Path home = Fixtures.PROJECT.resolve("build/prom-run");

    @Test
    public void theInstallerFetchesWhatIsMissingAndTheScriptInTheDocsRuns() throws Exception {
        setUp(Fixtures.promLib());
        assertContains(java("-jar", ChildJvm.JAR, "--install-into", "."), "added the package AcceptingPetriNet");
        String output = script(String.join("\n", Fixtures.snippets("beanshell")));
        assertContains(
                output,
                "The net covers",
                "[p13]=0.636363636363",
                "\n0.090909090909",
                "does not comply, distance 0.00757575757");
        assertFalse(output, output.contains("in file :org.processmining.slpnnative"));
        try (Net net = Net.read(home.resolve("fitted.slpn"));
                EventLog log = EventLog.read(Fixtures.example("orders.xes"))) {
            assertContains(output, Slpn.conformance(net, log).toString());
        }
    }

    @Test
    public void thePackageManagerInstallsItTooAndLabelsSurviveFiles() throws Exception {
        setUp(Fixtures.promLib());
        prom(MANAGER, "update");
        prom(MANAGER, "change", "+SlpnNative");
        NetBuilder builder = Net.builder();
        builder.addTransition("caf\u00E9", 0.25).from(builder.addPlace(1));
        builder.build().write(home.resolve("first.slpn"));
        script("native_export_pnml(native_import_slpn(\"first.slpn\"), new File(\"second.pnml\"));"
                + "native_export_slpn(native_import_pnml(\"second.pnml\"), new File(\"third.slpn\")); System.exit(0);");
        assertEquals(Files.readAllLines(home.resolve("first.slpn")), Files.readAllLines(home.resolve("third.slpn")));
    }

    private void setUp(Path lib) throws IOException {
        if (Files.exists(home)) {
            try (Stream<Path> old = Files.walk(home)) {
                old.sorted(Comparator.reverseOrder())
                        .forEach(path -> path.toFile().delete());
            }
        }
        for (File jar : lib.toFile().listFiles((folder, name) -> name.endsWith(".jar"))) {
            if (!PACKAGES.contains(jar.getName().replace(".jar", ""))) {
                copyInto(jar, jar.getName().startsWith("ProM-") ? "dist" : "lib");
            }
        }
        for (File example : Fixtures.example("").toFile().listFiles(File::isFile)) {
            copyInto(example, "examples");
        }
        Files.write(
                home.resolve("ProM.ini"),
                Arrays.asList(
                        "PROM_VERSION = Test",
                        "RELEASE_PACKAGE = SlpnNative",
                        "PROM_USER_FOLDER = .",
                        "CHECK_PACKAGES = false",
                        "AUTO_UPDATE = never",
                        "PLUGIN_LEVEL_THRESHOLD = Regular",
                        "PACKAGE_URL = " + repository(lib).toUri()));
    }

    private void copyInto(File file, String folder) throws IOException {
        Files.copy(file.toPath(), Files.createDirectories(home.resolve(folder)).resolve(file.getName()));
    }

    /** A package whose jar is not there is empty. */
    private Path repository(Path lib) throws IOException {
        List<String> lines = new ArrayList<>(Collections.singleton("<packages>"));
        String dependency = "";
        for (String name : PACKAGES) {
            Path archive = home.resolve(name + ".zip");
            try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
                zip.putNextEntry(new ZipEntry("empty.txt"));
                if (Files.exists(lib.resolve(name + ".jar"))) {
                    zip.putNextEntry(new ZipEntry(name + ".jar"));
                    Files.copy(lib.resolve(name + ".jar"), zip);
                }
            }
            lines.add("<package name='" + name + "' version='1' os='all' url='" + archive.toUri() + "' author=''>"
                    + dependency + "</package>");
            dependency = "<dependency name='" + name + "'/>";
        }
        lines.add("<repository url='"
                + Paths.get(ChildJvm.JAR)
                        .resolveSibling("../prom/packages.xml")
                        .normalize()
                        .toUri() + "'/></packages>");
        return Files.write(home.resolve("repository.xml"), lines);
    }

    private String script(String text) throws Exception {
        Files.write(home.resolve("script.txt"), Collections.singleton(text));
        return prom("org.processmining.contexts.cli.CLI", "-f", "script.txt");
    }

    private String java(String... arguments) throws Exception {
        List<String> all = new ArrayList<>(
                Arrays.asList("-Djava.awt.headless=true", "-Djava.util.prefs.userRoot=preferences", "-Duser.home=."));
        all.addAll(Arrays.asList(arguments));
        return new ChildJvm(home, all).output(0);
    }

    private String prom(String... mainAndArguments) throws Exception {
        List<String> arguments = new ArrayList<>(Arrays.asList(
                "-Djava.system.class.loader=org.processmining.framework.util.ProMClassLoader",
                "-cp",
                "dist/*" + File.pathSeparator + "lib/*"));
        if (!System.getProperty("java.specification.version").startsWith("1.")) {
            arguments.add("--add-opens=java.base/java.net=ALL-UNNAMED");
        }
        arguments.addAll(Arrays.asList(mainAndArguments));
        return java(arguments.toArray(new String[0]));
    }
}
