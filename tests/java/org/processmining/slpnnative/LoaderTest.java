package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.io.File;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class LoaderTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    static boolean restrictsNativeAccess() {
        return Double.parseDouble(System.getProperty("java.specification.version")) >= 24;
    }

    private static void assertAnswers(ChildJvm jvm) throws Exception {
        try (Net net = Net.read(Fixtures.example("order-to-cash.pnml"));
                EventLog log = EventLog.read(Fixtures.example("orders.xes"))) {
            assertEquals("uEMSC " + Slpn.uemsc(net, log).getValue() + "\n", jvm.output(0));
        }
    }

    @Test
    public void jvmsStartAtOnceAndLeaveNothingBehind() throws Exception {
        String flag = "-Dslpn.native.folder=" + folder.getRoot();
        for (ChildJvm jvm :
                Arrays.asList(ChildJvm.onExample(flag), ChildJvm.onExample(flag), ChildJvm.onExample(flag))) {
            assertAnswers(jvm);
        }
        // Windows cannot delete a loaded library, so there each start clears up after the earlier ones.
        Arrays.stream(folder.getRoot().listFiles()).forEach(copy -> assertTrue(copy.setLastModified(0)));
        assertAnswers(ChildJvm.onExample(flag));
        assertEquals(Platform.current().isWindows() ? 1 : 0, folder.getRoot().list().length);
    }

    @Test
    public void theJarMayLieInAFolderThatEndsInAnExclamationMark() throws Exception {
        Path jar = Files.copy(
                Fixtures.locationOf(Slpn.class),
                folder.newFolder("new tools!").toPath().resolve("it.jar"));
        assertAnswers(new ChildJvm(
                Fixtures.PROJECT.resolve("examples"),
                Arrays.asList("-jar", jar.toString(), "order-to-cash.pnml", "orders.xes")));
    }

    @Test
    public void aRelativePathStartsAtUserDir() throws Exception {
        String flag = "-Duser.dir=" + Fixtures.PROJECT.resolve("examples");
        assertAnswers(new ChildJvm(
                folder.getRoot().toPath(),
                Arrays.asList(flag, "-jar", ChildJvm.JAR, "order-to-cash.pnml", "orders.xes")));
    }

    @Test
    public void twoClassLoadersEachGetTheLibrary() throws Exception {
        URL[] jar = {Fixtures.locationOf(Slpn.class).toUri().toURL()};
        try (URLClassLoader first = new URLClassLoader(jar, null);
                URLClassLoader second = new URLClassLoader(jar, null)) {
            for (ClassLoader loader : Arrays.asList(first, second)) {
                Class<?> type = loader.loadClass(Specification.class.getName());
                assertNotEquals(Specification.class, type);
                assertEquals(
                        "F a",
                        type.getMethod("ltlf", String.class).invoke(null, "F a").toString());
            }
        }
    }

    @Test
    public void anUnusableTemporaryFolderFallsBackOnTheHomeFolder() throws Exception {
        String unusable = new File(folder.newFile(), "below a file").getPath();
        assertContains(
                ChildJvm.onExample("-Djava.io.tmpdir=" + unusable, "-Duser.home=" + folder.newFolder())
                        .output(0),
                "uEMSC 0.");
        assertContains(
                ChildJvm.onExample("-Dslpn.native.folder=" + unusable).output(1),
                "is not writable",
                "-Dslpn.native.folder=");
    }

    @Test
    public void aPropertyNamesTheLibrary() throws Exception {
        Path library =
                folder.getRoot().toPath().resolve("mine" + Platform.current().suffix());
        assertContains(ChildJvm.onExample("-Dslpn.native.library=" + library).output(1), "mine", "leave it out");
        try (InputStream bundled = Platform.current().openBundledLibrary()) {
            Files.copy(bundled, library);
        }
        assertAnswers(ChildJvm.onExample("-Dslpn.native.library=" + library, "-Dslpn.native.folder=" + library));
    }

    @Test
    public void unsupportedPlatformsGetACauseAndARemedy() {
        assertContains(
                assertThrows(NativeLibraryException.class, () -> Platform.of("Windows 10", "x86", ""))
                        .getMessage(),
                "32-bit",
                "install a 64-bit");
        assertContains(
                assertThrows(
                                NativeLibraryException.class,
                                () -> Platform.of("Linux", "amd64", "r-xp /lib/ld-musl-x86_64.so.1"))
                        .getMessage(),
                "musl",
                "glibc");
        assertContains(
                assertThrows(NativeLibraryException.class, Platform.of("FreeBSD", "amd64", "")::openBundledLibrary)
                        .getMessage(),
                "freebsd",
                "cargo build");
    }

    @Test
    public void deniedNativeAccessNamesTheFlag() throws Exception {
        assumeTrue("needs Java 24", restrictsNativeAccess());
        ChildJvm denied =
                ChildJvm.running(Main.class, Collections.singletonList("--illegal-native-access=deny"), "net", "log");
        assertContains(denied.output(1), "--enable-native-access=ALL-UNNAMED");
    }

    @Test
    public void aSystemPropertySetsALimit() throws Exception {
        assertContains(ChildJvm.onExample("-Dslpn.max-markings=1").output(3), "limit of 1 markings", "--max-markings");
    }

    @Test
    public void theJarTakesOptionsAndHasTheExitStatusesOfSlpn() throws Exception {
        List<String> none = Collections.emptyList();
        String net = "examples/order-to-cash.pnml";
        assertContains(ChildJvm.running(Main.class, none, net).output(2), "Usage");
        assertContains(ChildJvm.running(Main.class, none, net, net).output(1), "this is a net");
        assertContains(
                ChildJvm.running(Main.class, none, net, "examples/orders.xes", "--max-markings", "1")
                        .output(3),
                "limit");
    }
}
