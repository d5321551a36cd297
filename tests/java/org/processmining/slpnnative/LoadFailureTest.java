package org.processmining.slpnnative;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.Assert.assertFalse;
import static org.junit.Assume.assumeTrue;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Has Linux's dynamic linker refuse the library, for one reason after another. */
public class LoadFailureTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Before
    public void skipOtherSystems() {
        assumeTrue("needs Linux", "Linux".equals(System.getProperty("os.name")));
    }

    /** What a copy of the jar says when some text in its libraries is replaced by other text of that length. */
    private String failureWith(String text, String replacement) throws Exception {
        Path jar =
                Files.copy(Paths.get(ChildJvm.JAR), folder.newFolder().toPath().resolve("altered.jar"));
        try (FileSystem content = FileSystems.newFileSystem(jar, (ClassLoader) null);
                Stream<Path> files = Files.walk(content.getPath("/"))) {
            for (Path library :
                    files.filter(file -> file.toString().endsWith(".so")).collect(Collectors.toList())) {
                String bytes = new String(Files.readAllBytes(library), ISO_8859_1);
                Files.write(library, bytes.replace(text, replacement).getBytes(ISO_8859_1));
            }
        }
        String home = "-Duser.home=" + folder.newFolder();
        String output =
                new ChildJvm(Fixtures.PROJECT, Arrays.asList(home, "-jar", jar.toString(), "net", "log")).output(1);
        assertFalse(output, output.contains("mounted noexec"));
        return output;
    }

    @Test
    public void tooOldAGlibcIsNamed() throws Exception {
        assertContains(failureWith("GLIBC_2.", "GLIBC_9."), "glibc is older than the 9.", "cargo build");
    }

    @Test
    public void aMissingLibraryIsNamed() throws Exception {
        assertContains(failureWith("libc.so.6", "libq.so.6"), "this system lacks libq.so.6");
        UnsatisfiedLinkError withoutLibgcc = new UnsatisfiedLinkError(
                "/tmp/a.so: libgcc_s.so.1: cannot open shared object file: No such file or directory");
        assertContains(LoadFailure.systemCause(withoutLibgcc).get(), "lacks libgcc_s.so.1", "install libgcc");
    }

    @Test
    public void anyOtherCauseIsGivenInTheLinkersWords() throws Exception {
        assertContains(failureWith("\177ELF", "\177FLE"), "does not load", "ELF");
    }

    @Test
    public void aNoexecFolderIsNamedOrPassedOver() throws Exception {
        try (MemoryDisk disk = new MemoryDisk(folder.newFolder().toPath())) {
            disk.remount("noexec");
            assertContains(
                    ChildJvm.onExample("-Dslpn.native.folder=" + disk.root()).output(1), "is mounted noexec");
            assertContains(
                    ChildJvm.onExample("-Djava.io.tmpdir=" + disk.root(), "-Duser.home=" + folder.newFolder())
                            .output(0),
                    "uEMSC 0.");
        }
    }
}
