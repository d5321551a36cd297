package org.processmining.slpnnative.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.processmining.slpnnative.Fixtures.assertContains;
import static org.processmining.slpnnative.install.LoopbackRepository.LAST_ZIP;
import static org.processmining.slpnnative.install.SampleProM.ALL_PACKAGES;
import static org.processmining.slpnnative.install.SampleProM.EARLIER_PACKAGES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;
import org.processmining.slpnnative.ChildJvm;
import org.processmining.slpnnative.Fixtures;
import org.processmining.slpnnative.MemoryDisk;

/** Whatever stops the installer, it leaves every earlier file and a readable list, and a second run completes. */
@RunWith(Parameterized.class)
public class InstallerFaultsTest {
    /** Who reads the list. */
    public enum Reader {
        XML_PARSER,
        PROM_MANAGER
    }

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Rule
    public final LoopbackRepository repository = new LoopbackRepository();

    @Parameterized.Parameter
    public Reader reader;

    @Parameterized.Parameters(name = "{0}")
    public static Object[] readers() {
        return Reader.values();
    }

    @Before
    public void skipTheManagerWithoutItsJars() {
        if (reader == Reader.PROM_MANAGER) {
            Fixtures.promLib();
        }
    }

    private SampleProM newProM() throws IOException {
        return new SampleProM(folder.newFolder().toPath(), repository.url());
    }

    private void assertHas(Set<String> packages, SampleProM prom) throws Exception {
        assertEquals(packages, reader == Reader.PROM_MANAGER ? prom.packagesForManager() : prom.packagesInList());
        prom.assertEarlierFilesAreThere();
    }

    private void assertComplete(SampleProM prom) throws Exception {
        assertHas(ALL_PACKAGES, prom);
        prom.assertAllPackagesAreComplete();
        prom.assertNoScratchIsLeft();
    }

    private void assertASecondRunCompletes(SampleProM prom) throws Exception {
        assertFalse(prom.install().contains("renamed"));
        assertComplete(prom);
    }

    private ChildJvm startAndHoldInLastDownload(SampleProM prom) throws Exception {
        repository.mayContinue = new CountDownLatch(1);
        ChildJvm installer = prom.startJar("--install-into");
        assertTrue(repository.halfSent.await(1, TimeUnit.MINUTES));
        return installer;
    }

    /** The installer prints a line before each download and after each rename. */
    @Test
    public void killedAfterEachStep() throws Exception {
        List<String> steps = Arrays.stream(newProM().install().split("\n"))
                .filter(line -> line.matches("(?s)(Looking|downloading|wrote|changed) .*"))
                .collect(Collectors.toList());
        assertEquals(steps.toString(), 13, steps.size());
        // Until the last download, only the scratch folder changes.
        int lastDownload = 6;
        assertContains(steps.get(lastDownload - 1), "(5 of 5)");
        for (int step = lastDownload; step <= steps.size(); step++) {
            SampleProM prom = newProM();
            String classPath = System.getProperty("java.class.path");
            String output = prom.startJava(
                            "-cp", classPath, DyingInstaller.class.getName(), SampleProM.VERSION, "" + step)
                    .output(DyingInstaller.DIED);
            assertHas(output.contains("changed ") ? ALL_PACKAGES : EARLIER_PACKAGES, prom);
            assertASecondRunCompletes(prom);
        }
    }

    @Test
    public void killedInASlowDownload() throws Exception {
        SampleProM prom = newProM();
        startAndHoldInLastDownload(prom).kill();
        assertHas(EARLIER_PACKAGES, prom);
        repository.mayContinue.countDown();
        assertASecondRunCompletes(prom);
    }

    @Test
    public void aSecondInstallerWaitsForTheFirstWhichShowsProgress() throws Exception {
        SampleProM prom = newProM();
        ChildJvm first = startAndHoldInLastDownload(prom);
        ChildJvm second = prom.startJar("--install-into");
        // Progress is shown once a second.
        Thread.sleep(1200);
        second.awaitOutput("Waiting for another installer");
        repository.mayContinue.countDown();
        assertContains(first.output(0), "downloading StochasticPetriNets 1 (5 of 5)\n  0 of 0 kB\n", "is installed");
        assertContains(second.output(0), "nothing has changed");
        assertComplete(prom);
    }

    @Test
    public void aListThatProMSavesMeanwhileIsKept() throws Exception {
        SampleProM prom = newProM();
        ChildJvm installer = startAndHoldInLastDownload(prom);
        String saved = SampleProM.read(prom.list) + "<!-- saved again -->";
        SampleProM.write(prom.list, saved);
        prom.addFile("widgets-6.10/mine.txt");
        repository.mayContinue.countDown();
        assertContains(installer.output(1), "was changed meanwhile");
        assertEquals(saved, SampleProM.read(prom.list));
        assertHas(EARLIER_PACKAGES, prom);
        assertFalse(Files.exists(prom.packages.resolve("acceptingpetrinet-1")));
    }

    @Test
    public void failedDownloads() throws Exception {
        SampleProM prom = newProM();
        byte[] sound = repository.files.remove(LAST_ZIP);
        assertContains(prom.startJar("--install-into").output(1), "error: StochasticPetriNets 1", "status 404");
        assertHas(EARLIER_PACKAGES, prom);

        repository.files.put(LAST_ZIP, "<html>Please log in</html>".getBytes(UTF_8));
        assertContains(prom.failureOfInstall(), "is damaged");
        repository.files.put(LAST_ZIP, LoopbackRepository.zipOf("../../notes.txt"));
        assertContains(prom.failureOfInstall(), "outside the package's folder");
        byte[] altered = sound.clone();
        int checksumAt = new String(sound, "ISO-8859-1").indexOf("PK\1\2") + 16;
        altered[checksumAt]++;
        repository.files.put(LAST_ZIP, altered);
        assertContains(prom.failureOfInstall(), "wrong checksum");
        repository.files.put(LAST_ZIP, sound);
        repository.breaksOff = true;
        assertContains(prom.failureOfInstall(), "cannot be fetched", LAST_ZIP);
        assertHas(EARLIER_PACKAGES, prom);
        prom.assertNoScratchIsLeft();

        repository.breaksOff = false;
        assertASecondRunCompletes(prom);
    }

    /** It bisects for the least space that will do, and so also meets a disk that is full at the very last write. */
    @Test
    public void aFullDisk() throws Exception {
        long tooFewPages = -1;
        long enoughPages = Files.size(Paths.get(ChildJvm.JAR)) / MemoryDisk.PAGE_BYTES + 100;
        while (enoughPages - tooFewPages > 1) {
            long freePages = tooFewPages < 0 ? 0 : (tooFewPages + enoughPages) / 2;
            if (installsWith(freePages)) {
                enoughPages = freePages;
            } else {
                tooFewPages = freePages;
            }
        }
        assertTrue(tooFewPages > 0 && installsWith(enoughPages));
    }

    private boolean installsWith(long freePages) throws Exception {
        try (MemoryDisk disk = new MemoryDisk(folder.newFolder().toPath())) {
            SampleProM prom = new SampleProM(disk.root(), repository.url());
            disk.leaveFree(freePages);
            try {
                prom.install();
                prom.assertAllPackagesAreComplete();
                return true;
            } catch (IOException e) {
                assertContains(e.getMessage(), "No space left");
                assertHas(EARLIER_PACKAGES, prom);
                prom.assertNoScratchIsLeft();
                disk.remount("size=256m");
                assertASecondRunCompletes(prom);
                return false;
            }
        }
    }

    @Test
    public void aReadOnlyFolder() throws Exception {
        try (MemoryDisk disk = new MemoryDisk(folder.newFolder().toPath())) {
            SampleProM prom = new SampleProM(disk.root(), repository.url());
            disk.remount("ro");
            assertContains(prom.startJar("--install-into").output(1), "Read-only file system", "may write there");
            assertHas(EARLIER_PACKAGES, prom);
            disk.remount("rw");
            assertASecondRunCompletes(prom);
        }
    }

    @Test
    public void anAmpersandThatWeOnceWroteIsMendedEvenIfTheDownloadFails() throws Exception {
        for (String ampersand : Arrays.asList("&amp;", "&")) {
            SampleProM prom = new SampleProM(folder.newFolder(ampersand, "R&D").toPath(), repository.url());
            prom.writeList("<package name=\"SlpnNative\" version=\"0.2.0\" os=\"all\" url=\"file:/R" + ampersand
                    + "D/slpn-native.jar\" desc=\"\">\n<dependency name=\"PetriNets\" />\n</package>\n");
            byte[] sound = repository.files.remove(LAST_ZIP);
            assertContains(prom.failureOfInstall(), "status 404");
            assertContains(SampleProM.read(prom.list), "file:/R%26D/");
            assertTrue(prom.packagesInList().containsAll(EARLIER_PACKAGES));
            repository.files.put(LAST_ZIP, sound);
            prom.install();
            assertSurvivesSaving(prom);
        }
    }

    @Test
    public void textFromARepositorySurvivesSaving() throws Exception {
        repository.offerAsIs("<package name='Widgets' version='6.10' os='all' url='Widgets-6.10.zip?a&amp;b'"
                + " logo='\u4E2D&quot;.png' desc='R&amp;D &lt;b> &quot;\u4E2D&quot;' author='Ren\u00E9e'/>");
        repository.files.computeIfPresent("more/packages.xml", (name, list) -> new String(list, UTF_8)
                .replaceFirst("version='6.10'", "version='6.1'")
                .getBytes(UTF_8));
        SampleProM prom = newProM();
        prom.install();
        assertContains(SampleProM.read(prom.list), "zip?a%26b", "%E4%B8%AD%22.png", "RandD (b) '?'", "Renee");
        // The manager would itself spoil its list with this repository's text.
        repository.files.remove("more/packages.xml");
        assertSurvivesSaving(prom);
    }

    private void assertSurvivesSaving(SampleProM prom) throws Exception {
        assertFalse(SampleProM.read(prom.list).contains("&"));
        if (reader == Reader.PROM_MANAGER) {
            prom.runManager("update");
            assertContains(SampleProM.read(prom.list), "maintainer=");
        }
        assertComplete(prom);
    }
}
