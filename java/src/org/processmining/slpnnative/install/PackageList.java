package org.processmining.slpnnative.install;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.w3c.dom.Element;

/** ProM's {@code packages.xml}, which says what is installed. Changes stay in memory. */
final class PackageList {
    private static final String INSTALLED = "installed-packages";
    private static final Pattern OWN_START_TAG =
            Pattern.compile("<package\\s[^<>]*?(?<=\\s)name=[\"']" + OwnPackage.NAME + "[\"'][^<>]*>");
    private static final String REMEDY = ". Nothing has changed. Put back a copy of it, or delete it to start a new"
            + " list. Copy the folders beside it first: ProM's package manager deletes those that are not listed";

    private final Path file;
    private final byte[] contentOnDisk;
    private final byte[] mendedContent;
    private final Element root;
    private final Element installed;

    /** Starts an empty list if ProM has none yet. */
    PackageList(Path packages) throws IOException {
        file = packages.resolve("packages.xml");
        contentOnDisk = readFile();
        mendedContent = withOwnUrlEncoded(contentOnDisk);
        boolean isBlank = contentOnDisk.length == 0;
        if (isBlank && Files.exists(file) && hasPackageFolders(packages)) {
            throw new IOException(file + " is damaged: it is empty, though there are packages" + REMEDY);
        }
        try {
            root = Xml.parse(isBlank ? "<packages/>".getBytes(ISO_8859_1) : mendedContent);
        } catch (IOException e) {
            throw new IOException(file + " is damaged: " + e.getMessage().replaceAll("\\.$", "") + REMEDY, e);
        }
        if (Xml.descendants(root, INSTALLED).isEmpty()) {
            root.appendChild(root.getOwnerDocument().createElement(INSTALLED));
        }
        installed = Xml.descendants(root, INSTALLED).get(0);
    }

    private byte[] readFile() throws IOException {
        return Files.notExists(file) ? new byte[0] : Files.readAllBytes(file);
    }

    private static boolean hasPackageFolders(Path packages) throws IOException {
        try (Stream<Path> children = Files.list(packages)) {
            return children.anyMatch(child -> Files.isDirectory(child) && !child.endsWith(Transaction.SCRATCH));
        }
    }

    /**
     * Release 0.2.0 left an {@code &} of the folder's path in its entry's URL. Once ProM has saved that,
     * the list is no XML any more, so this works on the text.
     */
    private static byte[] withOwnUrlEncoded(byte[] content) {
        Matcher ownTag = OWN_START_TAG.matcher(new String(content, ISO_8859_1));
        StringBuffer mended = new StringBuffer();
        while (ownTag.find()) {
            String encodedTag = ownTag.group().replaceAll("&amp;|&(?!(lt|gt|quot|apos|#x?\\p{XDigit}+);)", "%26");
            ownTag.appendReplacement(mended, Matcher.quoteReplacement(encodedTag));
        }
        return ownTag.appendTail(mended).toString().getBytes(ISO_8859_1);
    }

    Path file() {
        return file;
    }

    /** Whether the file has an {@code &} in our entry, which {@link #toBytes} does not. */
    boolean needsMending() {
        return !Arrays.equals(contentOnDisk, mendedContent);
    }

    boolean wasChangedByAnotherProgram() throws IOException {
        return !Arrays.equals(contentOnDisk, readFile());
    }

    List<String> repositoryUrls() {
        return Xml.descendants(root, "repository").stream()
                .map(repository -> repository.getAttribute("url"))
                .collect(Collectors.toList());
    }

    List<PackageEntry> installed() {
        return Xml.descendants(installed, "package").stream()
                .map(PackageEntry::of)
                .collect(Collectors.toList());
    }

    List<PackageEntry> installed(String name) {
        return installed().stream().filter(entry -> entry.name().equals(name)).collect(Collectors.toList());
    }

    List<String> installedNames() {
        return installed().stream().map(PackageEntry::name).collect(Collectors.toList());
    }

    boolean has(String name) {
        return installedNames().contains(name);
    }

    /** The installed packages that depend on one. */
    List<String> users(String name) {
        return installed().stream()
                .filter(entry -> entry.dependencies().contains(name))
                .map(PackageEntry::name)
                .collect(Collectors.toList());
    }

    void remove(String name) {
        for (Element entry : Xml.descendants(installed, "package")) {
            if (name.equals(entry.getAttribute("name"))) {
                entry.getParentNode().removeChild(entry);
            }
        }
    }

    void add(PackageEntry entry) {
        installed.appendChild(entry.toElement(root.getOwnerDocument()));
    }

    byte[] toBytes() throws IOException {
        return Xml.toBytes(root);
    }
}
