package org.processmining.slpnnative.install;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Turns a package's zip or jar into the folder that ProM expects. */
final class PackageArchive {
    private PackageArchive() {}

    /** Uses the folder's parent for the download. */
    static void fetch(PackageEntry entry, Path folder, PrintStream progress) throws IOException {
        String url = entry.attribute("url");
        Path archive = folder.resolveSibling("download");
        try {
            Download.toFile(Catalogue.resolve(null, url), archive, progress);
            Files.createDirectory(folder);
            if (url.toLowerCase(Locale.ROOT).endsWith(".jar")) {
                // Opening it fails if the server sent something else, or only a part.
                open(archive).close();
                Files.move(archive, inside(folder, entry.name() + "-" + entry.version() + ".jar"));
            } else {
                unpack(archive, folder);
                Files.delete(archive);
            }
        } catch (ZipException | IllegalArgumentException e) {
            throw new IOException(entry + " from " + url + " is damaged: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new IOException(entry + " cannot be fetched from " + url + ": " + Causes.of(e), e);
        }
    }

    private static ZipFile open(Path archive) throws IOException {
        try {
            return new ZipFile(archive.toFile());
        } catch (ZipException perhapsNotUtf8) {
            return new ZipFile(archive.toFile(), StandardCharsets.ISO_8859_1);
        }
    }

    private static void unpack(Path archive, Path folder) throws IOException {
        try (ZipFile zip = open(archive)) {
            BitSet executables = ZipPermissions.executableEntries(archive);
            List<? extends ZipEntry> entries = Collections.list(zip.entries());
            for (int index = 0; index < entries.size(); index++) {
                // Some tools on Windows put backslashes between folders.
                String name = entries.get(index).getName().replace('\\', '/');
                Path target = inside(folder, name);
                if (name.endsWith("/")) {
                    Files.createDirectories(target);
                } else {
                    extract(zip, entries.get(index), target);
                    if (executables.get(index)) {
                        target.toFile().setExecutable(true);
                    }
                }
            }
        }
    }

    private static Path inside(Path folder, String name) throws ZipException {
        Path target = folder.resolve(name.replaceAll("^/+", "")).normalize();
        if (!target.startsWith(folder)) {
            throw new ZipException(name + " would lie outside the package's folder");
        }
        return target;
    }

    private static void extract(ZipFile zip, ZipEntry entry, Path target) throws IOException {
        Files.createDirectories(target.getParent());
        try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            Files.copy(in, target, StandardCopyOption.REPLACE_EXISTING);
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw new ZipException(entry.getName() + " has a wrong checksum");
            }
        }
    }
}
