package org.processmining.slpnnative.install;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Operations on a file, or on a folder with all that it holds. None follows a link into another folder. */
final class FileTrees {
    private FileTrees() {}

    static boolean exists(Path path) {
        return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
    }

    static void delete(Path root) throws IOException {
        if (exists(root)) {
            for (Path path : childrenFirst(root)) {
                Files.delete(root.resolve(path));
            }
        }
    }

    static boolean haveSameContent(Path first, Path second) throws IOException {
        if (!exists(first) || !exists(second)) {
            return false;
        }
        List<Path> paths = childrenFirst(first);
        if (!paths.equals(childrenFirst(second))) {
            return false;
        }
        for (Path path : paths) {
            Path one = first.resolve(path);
            Path other = second.resolve(path);
            boolean areFolders = Files.isDirectory(one) && Files.isDirectory(other);
            if (!areFolders && !areEqualFiles(one, other)) {
                return false;
            }
        }
        return true;
    }

    private static boolean areEqualFiles(Path one, Path other) throws IOException {
        return Files.isRegularFile(one)
                && Files.isRegularFile(other)
                && Files.size(one) == Files.size(other)
                && Arrays.equals(Files.readAllBytes(one), Files.readAllBytes(other));
    }

    /** Returns when all of it is on the disk. */
    static void flush(Path root) throws IOException {
        for (Path path : childrenFirst(root)) {
            Path file = root.resolve(path);
            if (Files.isDirectory(file)) {
                flushNames(file);
            } else {
                try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                    channel.force(true);
                }
            }
        }
    }

    /** Puts a folder's own entries on the disk, so that a rename in it outlasts a power cut. */
    static void flushNames(Path folder) {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException unsupported) {
            // Windows and some network drives cannot do this for a folder.
            return;
        }
    }

    /** The paths are relative to the root. */
    private static List<Path> childrenFirst(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.sorted(Comparator.reverseOrder()).map(root::relativize).collect(Collectors.toList());
        }
    }
}
