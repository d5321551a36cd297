package org.processmining.slpnnative.prom;

import static org.processmining.slpnnative.Fixtures.assertContains;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import org.processmining.slpnnative.Slpn;

/** Sets up a ProM of its own in build/prom-run, installs the package with the package manager, and runs a script. */
public class InstalledPackageTest {
    private final Path home = Fixtures.PROJECT.resolve("build/prom-run");

    @Test
    public void everyPluginRunsFromAScript() throws Exception {
        Path lib = Fixtures.promLib();
        setUp(lib);
        String manager = "org.processmining.framework.packages.PackageManager";
        prom(manager, "update");
        prom(manager, "change", "+SlpnNative");
        Files.write(home.resolve("script.txt"), Fixtures.snippets("beanshell"));
        String output = prom("org.processmining.contexts.cli.CLI", "-f", "script.txt");
        try (Net net = Net.read(Fixtures.example("order-to-cash.slpn"));
                EventLog log = EventLog.read(Fixtures.example("orders.xes"))) {
            assertContains(
                    output,
                    Slpn.conformance(net, log).toString(),
                    "[p13]=0.636363636363",
                    "\n0.090909090909",
                    "does not comply, distance 0.00757575757");
        }
    }

    private void setUp(Path lib) throws IOException {
        if (Files.exists(home)) {
            try (Stream<Path> old = Files.walk(home)) {
                old.sorted(Comparator.reverseOrder())
                        .forEach(path -> path.toFile().delete());
            }
        }
        for (File jar : lib.toFile().listFiles((folder, name) -> name.endsWith(".jar"))) {
            // ProM looks for plug-ins in dist.
            boolean hasPlugins = jar.getName().matches("(ProM-.*|Log|StochasticLabelledPetriNets)\\.jar");
            Files.copy(
                    jar.toPath(),
                    Files.createDirectories(home.resolve(hasPlugins ? "dist" : "lib"))
                            .resolve(jar.getName()));
        }
        for (File example : Fixtures.example("").toFile().listFiles(File::isFile)) {
            Files.copy(
                    example.toPath(),
                    Files.createDirectories(home.resolve("examples")).resolve(example.getName()));
        }
        // The package that ours depends on is in dist already, so an empty one stands for it.
        Path empty = home.resolve("empty.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(empty))) {
            zip.putNextEntry(new ZipEntry("empty.txt"));
        }
        Path repository = Files.write(
                home.resolve("repository.xml"),
                Collections.singleton("<packages><package name='StochasticLabelledPetriNets' version='1' os='all' url='"
                        + empty.toUri()
                        + "' desc='' org='' license='' author='' auto='false' hasPlugins='false'/><repository url='"
                        + Fixtures.PROJECT.resolve("build/prom/packages.xml").toUri() + "'/></packages>"));
        Files.write(
                home.resolve("ProM.ini"),
                Arrays.asList(
                        "PROM_VERSION = Test",
                        "RELEASE_PACKAGE = SlpnNative",
                        "PROM_USER_FOLDER = .",
                        "CHECK_PACKAGES = false",
                        "AUTO_UPDATE = never",
                        "PLUGIN_LEVEL_THRESHOLD = NightlyBuild",
                        "PACKAGE_URL = " + repository.toUri()));
    }

    private String prom(String... mainAndArguments) throws Exception {
        List<String> arguments = new ArrayList<>(Arrays.asList(
                "-Djava.system.class.loader=org.processmining.framework.util.ProMClassLoader",
                "-Djava.awt.headless=true",
                "-Djava.util.prefs.userRoot=preferences",
                "-Duser.home=.",
                "-cp",
                "dist/*" + File.pathSeparator + "lib/*"));
        if (!System.getProperty("java.specification.version").startsWith("1.")) {
            arguments.add("--add-opens=java.base/java.net=ALL-UNNAMED");
        }
        arguments.addAll(Arrays.asList(mainAndArguments));
        return new ChildJvm(home, arguments).output(0);
    }
}
