package org.processmining.slpnnative;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.Assert.assertFalse;
import static org.junit.Assume.assumeTrue;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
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
        Path jar = folder.newFolder().toPath().resolve("altered.jar");
        try (ZipFile original = new ZipFile(ChildJvm.JAR);
                ZipOutputStream altered = new ZipOutputStream(Files.newOutputStream(jar))) {
            altered.setLevel(Deflater.NO_COMPRESSION);
            for (ZipEntry entry : Collections.list(original.entries())) {
                // Both copies go in small parts, since -Xcheck:jni duplicates an array at each call to zlib.
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                Inputs.copy(original.getInputStream(entry), bytes);
                String content = new String(bytes.toByteArray(), ISO_8859_1);
                String newContent = entry.getName().endsWith(".so") ? content.replace(text, replacement) : content;
                altered.putNextEntry(new ZipEntry(entry.getName()));
                Inputs.copy(new ByteArrayInputStream(newContent.getBytes(ISO_8859_1)), altered);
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
