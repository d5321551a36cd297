package org.processmining.slpnnative.install;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeFalse;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Which packages the installer fetches, and what it makes of them and of the files that are in their way. */
public class DependenciesTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Rule
    public final LoopbackRepository repository = new LoopbackRepository();

    private SampleProM prom;

    @Before
    public void makeProM() throws IOException {
        prom = new SampleProM(folder.newFolder().toPath(), repository.url());
    }

    @Test
    public void itTakesTheNewestVersionForThisSystemAndKeepsTheUsersOwn() throws Exception {
        assertContains(prom.install(), "added the package Widgets");
        prom.assertAllPackagesAreComplete();
        prom.assertEarlierFilesAreThere();
        assertFalse(repository.requests.contains("PetriNets-7.zip"));
        repository.requests.clear();
        assertContains(prom.install(), "nothing has changed");
        assertEquals(Collections.emptyList(), repository.requests);
    }

    @Test
    public void itMakesTheSameFoldersAsTheManager() throws Exception {
        SampleProM managed = new SampleProM(folder.newFolder().toPath(), repository.url());
        managed.runManager("update");
        managed.runManager("change", "+AcceptingPetriNet", "+StochasticLabelledPetriNets");
        prom.install();
        for (String name : Arrays.asList("acceptingpetrinet-1", "widgets-6.10", "stochasticlabelledpetrinets-1.2")) {
            assertEquals(
                    SampleProM.filesIn(managed.packages.resolve(name)),
                    SampleProM.filesIn(prom.packages.resolve(name)));
        }
    }

    @Test
    public void whatIsUnlistedAndInTheWayIsRenamed() throws Exception {
        for (String name : Arrays.asList(
                "widgets-6.10/Widgets.jar",
                "widgets-6.10.kept/older.jar",
                "acceptingpetrinet-1",
                SampleProM.OWN_FOLDER + "/slpn-native.jar")) {
            SampleProM.write(prom.packages.resolve(name), "mine");
        }
        assertContains(prom.install(), "to widgets-6.10.kept-2");
        prom.assertAllPackagesAreComplete();
        for (String name : Arrays.asList(
                "widgets-6.10.kept-2/Widgets.jar",
                "widgets-6.10.kept/older.jar",
                "acceptingpetrinet-1.kept",
                SampleProM.OWN_FOLDER + ".kept/slpn-native.jar")) {
            assertEquals("mine", SampleProM.read(prom.packages.resolve(name)));
        }
    }

    @Test
    public void aListThatIsCutShortOrEmptyChangesNothing() throws Exception {
        prom.install();
        String whole = SampleProM.read(prom.list);
        for (int length : new int[] {0, 1, whole.indexOf("<installed"), whole.length() / 2, whole.length() - 3}) {
            SampleProM.write(prom.list, whole.substring(0, length));
            Map<String, String> before = SampleProM.filesIn(prom.packages);
            assertContains(prom.failureOfInstall(), "packages.xml is damaged", "Nothing has changed");
            assertTrue(before.equals(SampleProM.filesIn(prom.packages)));
        }
        assertContains(prom.startJar("--uninstall-from").output(1), "packages.xml is damaged");
        Files.delete(prom.list);
        prom.install();
        prom.assertEarlierFilesAreThere();
    }

    @Test
    public void aPackageThatCannotBeHadIsLeftOutWithWhatItNeedsAndIsAnError() throws Exception {
        repository.offer("AcceptingPetriNet", "2", "all", "<dependency name='Widgets'/><dependency name='Gone'/>");
        repository.offer("StochasticPetriNets", "2", "all", "<conflict name='Log'/>");
        assertContains(
                prom.startJar("--install-into").output(1),
                "error: the plug-ins that need AcceptingPetriNet, StochasticPetriNets will not load",
                "no repository offers Gone",
                "StochasticPetriNets 2 conflicts with Log 2");
        assertContains(prom.packagesInList().toString(), "SlpnNative", "StochasticLabelledPetriNets");
        assertFalse(SampleProM.read(prom.list).matches("(?s).*(Widgets|Accepting).*"));
    }

    @Test
    public void aRepositoryThatCannotBeReadIsNamedAndAMirrorTakesOver() throws Exception {
        String absent = repository.url().replace("packages.xml", "absent.xml");
        prom = new SampleProM(prom.home, absent + " nonsense");
        assertContains(
                prom.startJar("--install-into").output(1),
                "absent.xml cannot be read",
                "404",
                "\"nonsense\" is no URL");
        String sound = repository.url();
        SampleProM.write(
                prom.home.resolve("ProM.ini"),
                SampleProM.read(prom.home.resolve("ProM.ini")).replace("nonsense", sound));
        prom.install();
        prom.assertAllPackagesAreComplete();
    }

    @Test
    public void aPackageMayBeOneJar() throws Exception {
        repository.files.put("w.jar", LoopbackRepository.zipOf("W.class"));
        repository.offerAsIs("<package name='Widgets' version='9' os='all' url='w.jar'/>");
        prom.install();
        assertEquals(
                Collections.singletonMap("Widgets-9.jar", new String(repository.files.get("w.jar"), ISO_8859_1)),
                SampleProM.filesIn(prom.packages.resolve("widgets-9")));
    }

    @Test
    public void aProgramInAPackageCanBeRun() throws Exception {
        assumeFalse(System.getProperty("os.name").startsWith("Windows"));
        byte[] zip = LoopbackRepository.zipOf("readme", "bin/tool");
        // Java cannot write a mode, so this marks the last entry as made on Unix with rwxr-xr-x.
        int lastEntry = new String(zip, ISO_8859_1).lastIndexOf("PK\1\2");
        ByteBuffer.wrap(zip)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(lastEntry + 5, (byte) 3)
                .putShort(lastEntry + 40, (short) 0100755);
        repository.files.put("Widgets-6.10.zip", zip);
        prom.install();
        Path widgets = prom.packages.resolve("widgets-6.10");
        assertTrue(Files.isExecutable(widgets.resolve("bin/tool")));
        assertFalse(Files.isExecutable(widgets.resolve("readme")));
    }

    @Test
    public void uninstallingLeavesTheUsersFilesInOurFolder() throws Exception {
        prom.install();
        prom.addFile(SampleProM.OWN_FOLDER + "/mine.txt");
        assertContains(prom.startJar("--uninstall-from").output(0), "left the others");
        assertEquals(
                1,
                SampleProM.filesIn(prom.packages.resolve(SampleProM.OWN_FOLDER)).size());
        prom.assertEarlierFilesAreThere();
    }
}
