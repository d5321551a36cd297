package org.processmining.slpnnative;

import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;

/** A tmpfs, to have a disk that is really full, read-only or noexec. Only root on Linux can mount one. */
public final class MemoryDisk implements AutoCloseable {
    public static final int PAGE_BYTES = 4096;

    private final Path root;

    /** Skips the test if it cannot mount. */
    public MemoryDisk(Path emptyFolder) throws IOException {
        root = emptyFolder;
        boolean isLinux = "Linux".equals(System.getProperty("os.name")) && !Boolean.getBoolean("slpn.emulated");
        assumeTrue("cannot mount a tmpfs", isLinux && run("mount", "-t", "tmpfs", "-o", "size=256m", "tmpfs"));
    }

    public Path root() {
        return root;
    }

    public void remount(String options) throws IOException {
        assertTrue(options, run("mount", "-o", "remount," + options));
    }

    public void leaveFree(long pages) throws IOException {
        File disk = root.toFile();
        long usedBytes = disk.getTotalSpace() - disk.getFreeSpace();
        remount("size=" + (usedBytes + pages * PAGE_BYTES));
    }

    @Override
    public void close() throws IOException {
        assertTrue(run("umount"));
    }

    private boolean run(String... commandWithoutFolder) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(commandWithoutFolder);
        builder.command().add(root.toString());
        try {
            return builder.start().waitFor() == 0;
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
    }
}
