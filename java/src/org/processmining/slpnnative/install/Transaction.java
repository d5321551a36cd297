package org.processmining.slpnnative.install;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Changes ProM's packages folder so that it is sound whenever the installer stops.
 *
 * <p>All that is new is first written to a scratch folder and flushed. Only renames follow, which need
 * no space and cannot be left half done. The list is renamed last, so it never names a package that is
 * not there yet. A lock keeps other installers out, and the system frees it if this one is killed.
 */
final class Transaction implements AutoCloseable {
    /** It lies in the packages folder, because a rename cannot cross file systems. */
    static final String SCRATCH = ".slpn-native-scratch";
    /** It is never deleted: an installer that waits for it would then lock a file that later ones do not see. */
    private static final String LOCK = ".slpn-native-lock";

    private final Path packages;
    private final Path scratch;
    private final PrintStream out;
    private final FileChannel lock;
    private final List<String> newFolders = new ArrayList<>();
    private final List<Path> replacedFiles = new ArrayList<>();

    private interface Undo {
        void run() throws IOException;
    }

    Transaction(Path packages, PrintStream out) throws IOException {
        this.packages = packages;
        this.scratch = packages.resolve(SCRATCH);
        this.out = out;
        if (!Files.isDirectory(packages)) {
            Files.createDirectories(packages);
        }
        lock = FileChannel.open(packages.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (lock.tryLock() == null) {
                out.println("Waiting for another installer in " + packages);
                lock.lock();
            }
            // An installer that was killed leaves its scratch folder behind.
            FileTrees.delete(scratch);
            Files.createDirectory(scratch);
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    /** Returns where to make a folder that the next commit moves in under this name. */
    Path draftOfFolder(String name) {
        newFolders.add(name);
        return scratch.resolve(name);
    }

    /** Returns where to write what the next commit puts in this file's place. */
    Path draftOfFile(Path file) {
        replacedFiles.add(file);
        return scratch.resolve(file.getFileName());
    }

    /** Moves in the drafts, and then the list. */
    void commit(PackageList list) throws IOException {
        Path listFile = Files.exists(list.file()) ? list.file().toRealPath() : list.file();
        Path listDraft = writeDraft(list, listFile);
        Deque<Undo> undoSteps = new ArrayDeque<>();
        try {
            FileTrees.flush(scratch);
            for (String name : newFolders) {
                moveIn(name, undoSteps);
            }
            FileTrees.flushNames(packages);
            if (list.wasChangedByAnotherProgram()) {
                throw new IOException(list.file() + " was changed meanwhile; close ProM, and run this again");
            }
            for (Path file : replacedFiles) {
                replace(file, scratch.resolve(file.getFileName()));
            }
            replace(listFile, listDraft);
        } catch (IOException e) {
            for (Undo step : undoSteps) {
                step.run();
            }
            throw e;
        } finally {
            Files.deleteIfExists(listDraft);
        }
        newFolders.clear();
        replacedFiles.clear();
    }

    private Path writeDraft(PackageList list, Path listFile) throws IOException {
        boolean exists = Files.exists(listFile);
        // A rename would get past this.
        if (exists && !Files.isWritable(listFile)) {
            throw new AccessDeniedException(listFile.toString());
        }
        // A link can lead to another file system.
        Path draft = Files.isSymbolicLink(list.file())
                ? listFile.resolveSibling(SCRATCH + ".xml")
                : scratch.resolve(listFile.getFileName());
        FileTrees.flush(Files.write(draft, list.toBytes()));
        PosixFileAttributeView earlier = Files.getFileAttributeView(listFile, PosixFileAttributeView.class);
        if (exists && earlier != null) {
            Files.setPosixFilePermissions(draft, earlier.readAttributes().permissions());
        }
        return draft;
    }

    private void moveIn(String name, Deque<Undo> undoSteps) throws IOException {
        Path draft = scratch.resolve(name);
        Path target = packages.resolve(name);
        // So it is if an installer was killed after it moved this folder in.
        if (FileTrees.haveSameContent(draft, target)) {
            return;
        }
        if (FileTrees.exists(target)) {
            Path kept = unusedPath(name + ".kept");
            rename(target, kept);
            undoSteps.push(() -> rename(kept, target));
            out.println("renamed " + target + ", which ProM does not list, to " + kept.getFileName());
        }
        rename(draft, target);
        undoSteps.push(() -> rename(target, draft));
        out.println("wrote " + target);
    }

    private Path unusedPath(String name) {
        Path path = packages.resolve(name);
        for (int number = 2; FileTrees.exists(path); number++) {
            path = packages.resolve(name + "-" + number);
        }
        return path;
    }

    private void replace(Path file, Path draft) throws IOException {
        if (!FileTrees.haveSameContent(draft, file)) {
            boolean existed = Files.exists(file);
            rename(draft, file);
            FileTrees.flushNames(file.getParent());
            out.println((existed ? "changed " : "wrote ") + file);
        }
    }

    private static void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        try {
            FileTrees.delete(scratch);
        } finally {
            lock.close();
        }
    }
}
