package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assume.assumeNoException;
import static org.processmining.slpnnative.Fixtures.assertContains;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The release's check of the macOS libraries, on files that have only a header and two load commands. */
public class AlignmentCheckTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private static byte[] dylib(int stringPoolOffset, int signatureOffset) {
        int[] header = {0xFEEDFACF, 0x0100000C, 0, 6, 2, 40, 0, 0};
        int[] symbolTable = {0x2, 24, 4096, 1, stringPoolOffset, 8};
        int[] codeSignature = {0x1D, 16, signatureOffset, 16};
        ByteBuffer bytes = ByteBuffer.allocate(72).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(header).put(symbolTable).put(codeSignature);
        return bytes.array();
    }

    private String check(byte[] dylib, int status) throws Exception {
        String file = Files.write(folder.newFile().toPath(), dylib).toString();
        String script = Fixtures.PROJECT.resolve("scripts/check-alignment").toString();
        File transcript = folder.newFile();
        ProcessBuilder python = new ProcessBuilder("python3", script, file).redirectError(transcript);
        try {
            assertEquals(status, python.start().waitFor());
        } catch (IOException noPython) {
            assumeNoException(noPython);
        }
        return String.join("\n", Files.readAllLines(transcript.toPath()));
    }

    @Test
    public void onlyAnAlignedDylibPasses() throws Exception {
        assertEquals("", check(dylib(4112, 4128), 0));
        assertContains(check(dylib(4116, 4136), 1), "string pool starts at 4116", "code signature starts at 4136");
        assertContains(check(Arrays.copyOf(dylib(4112, 4128), 60), 1), "cut short");
        assertContains(check(new byte[72], 1), "no 64-bit Mach-O file");
    }
}
