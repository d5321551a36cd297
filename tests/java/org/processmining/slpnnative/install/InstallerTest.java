package org.processmining.slpnnative.install;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.processmining.slpnnative.ChildJvm;

/** The installer on a folder that only looks like ProM. {@code InstalledPackageTest} has a real one. */
public class InstallerTest {
    private static final String SETTINGS =
            "# mine\nPROM_VERSION = 6.14\nPROM_USER_FOLDER = my data\nPACKAGE_URL = file:/absent\n";
    private static final String OLD_LIST =
            "<?xml version='1.0' encoding='iso-8859-1'?><packages><repository url='file:/own'/>"
                    + "<installed-packages><package name='PetriNets' version='6' desc='caf\u00E9'/>"
                    + "<package name='SlpnNative' version='0.1.0'/></installed-packages></packages>";

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private String jar(int status, String flag) throws Exception {
        Path home = folder.getRoot().toPath();
        return new ChildJvm(
                        home, Arrays.asList("-Djava.util.prefs.userRoot=preferences", "-jar", ChildJvm.JAR, flag, "."))
                .output(status);
    }

    private static String read(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1);
    }

    @Test
    public void itUpgradesOnceAndLeavesTheRestAlone() throws Exception {
        assertContains(jar(1, "--install-into"), "no ProM folder");
        Path ini = Files.write(
                folder.getRoot().toPath().resolve("ProM.ini"), SETTINGS.getBytes(StandardCharsets.ISO_8859_1));
        Path packages = folder.newFolder("my data", "packages", "slpnnative-0.1.0")
                .toPath()
                .getParent();
        Path other = Files.createDirectory(packages.resolve("petrinets-6"));
        Path list = Files.write(packages.resolve("packages.xml"), OLD_LIST.getBytes(StandardCharsets.ISO_8859_1));

        assertContains(
                jar(1, "--install-into"), "removed ", "slpnnative-0.1.0", "need AcceptingPetriNet", "--uninstall-from");
        Path installed = packages.resolve(SampleProM.OWN_FOLDER).resolve("slpn-native.jar");
        assertEquals(Files.size(Paths.get(ChildJvm.JAR)), Files.size(installed));
        String upgraded = read(list);
        assertContains(upgraded, "file:/own", "caf\u00E9", "<dependency name=\"PetriNets\"/></package>");
        assertFalse(upgraded, upgraded.contains("0.1.0") || upgraded.contains("AcceptingPetriNet"));

        assertContains(jar(1, "--install-into"), "nothing has changed");
        assertEquals(upgraded, read(list));
        jar(0, "--uninstall-from");
        assertFalse(Files.exists(installed) || read(list).contains("SlpnNative"));
        assertTrue(Files.exists(other) && read(list).contains("PetriNets") && SETTINGS.equals(read(ini)));

        Files.write(list, "<packages>".getBytes(StandardCharsets.ISO_8859_1));
        assertContains(jar(1, "--install-into"), "packages.xml is damaged");
        assertFalse(Files.exists(installed));
    }
}
