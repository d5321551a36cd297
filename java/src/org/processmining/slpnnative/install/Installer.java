package org.processmining.slpnnative.install;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.prefs.BackingStoreException;
import java.util.prefs.Preferences;

/**
 * Puts this jar into a ProM as a package, or takes it out again. Public only for the jar's main class.
 *
 * <p>It reads ProM's repositories itself and never runs ProM's package manager, which deletes all that
 * its list does not name, can leave that list cut short, and does not tell why a download failed.
 */
public final class Installer {
    private static final String NAME = OwnPackage.NAME;
    /** Where ProM remembers, by package and version, which classes had plug-ins. */
    private static final String CACHE = "/org/processmining/framework/plugin/_plugincache/slpnnative";

    private final OwnPackage own;
    private final String folderName;
    private final ProMFolder prom;
    private final PrintStream out;

    /** Takes the folder that has {@code ProM.ini}, this jar's version, and where to say what changes. */
    public Installer(String folder, String ownVersion, PrintStream out) throws IOException {
        this.own = new OwnPackage(ownVersion);
        this.folderName = folder;
        this.prom = new ProMFolder(Paths.get(folder));
        this.out = out;
    }

    /** Installs or upgrades the package. If a dependency is not on offer, it installs the rest and then throws. */
    public void install() throws IOException {
        try (Transaction transaction = new Transaction(prom.packages(), out)) {
            PackageList list = mendedList(transaction);
            byte[] listBefore = list.toBytes();
            List<String> namesBefore = list.installedNames();
            List<PackageEntry> earlierVersions = list.installed(NAME);
            List<String> obstacles = addDependencies(list, transaction);

            PackageEntry entry = own.entryFor(list);
            boolean isNewJar = draftOwnJar(entry, earlierVersions, transaction);
            list.remove(NAME);
            list.add(entry);
            if (isNewJar || !Arrays.equals(listBefore, list.toBytes())) {
                // After the commit, a kill could skip this, and the next run would see no reason for it.
                forgetPlugins();
                transaction.commit(list);
                earlierVersions.removeIf(earlier -> earlier.folderName().equals(entry.folderName()));
                deleteOwnFiles(earlierVersions);
                list.installedNames().stream()
                        .filter(name -> !namesBefore.contains(name) && !NAME.equals(name))
                        .forEach(name -> out.println("added the package " + name));
                out.println(entry + " is installed. Start ProM again, and look for the plug-ins named \"Native ...\".");
            } else {
                out.println(entry + " was installed already; nothing has changed.");
            }
            out.println("To undo this: java -jar " + OwnPackage.JAR + " --uninstall-from \"" + folderName + "\"");
            reportMissing(own.missingDependencies(prom, list), obstacles);
        }
    }

    /** Removes the package, and leaves those that it needed. */
    public void uninstall() throws IOException {
        if (!new PackageList(prom.packages()).has(NAME)) {
            out.println(NAME + " is not installed; nothing has changed.");
            return;
        }
        try (Transaction transaction = new Transaction(prom.packages(), out)) {
            PackageList list = mendedList(transaction);
            List<String> users = list.users(NAME);
            if (!users.isEmpty()) {
                throw new IOException(
                        "ProM would not start without " + NAME + "; first remove " + String.join(", ", users));
            }
            List<PackageEntry> versions = list.installed(NAME);
            list.remove(NAME);
            forgetPlugins();
            transaction.commit(list);
            deleteOwnFiles(versions);
            out.println(NAME + " is removed. The packages that it needed stay.");
        }
    }

    /** The mending is saved at once, so that the user's packages are safe even if all else fails. */
    private PackageList mendedList(Transaction transaction) throws IOException {
        PackageList list = new PackageList(prom.packages());
        if (!list.needsMending()) {
            return list;
        }
        out.println("Mending the entry of " + NAME + ", whose & would make ProM lose packages.");
        transaction.commit(list);
        return new PackageList(prom.packages());
    }

    /** Downloads what is missing and adds it to the list. Returns why some of it cannot be had. */
    private List<String> addDependencies(PackageList list, Transaction transaction) throws IOException {
        List<String> missing = own.missingDependencies(prom, list);
        List<String> mirrors = prom.repositoryMirrors();
        if (missing.isEmpty() || mirrors.isEmpty()) {
            return Collections.emptyList();
        }
        out.println("Looking for " + String.join(", ", missing) + " in ProM's repositories.");
        Catalogue catalogue = Catalogue.read(mirrors, list.repositoryUrls(), out);
        catalogue.failures().forEach(failure -> out.println("warning: " + failure));
        Selection selection = new Selection(missing, list.installed(), catalogue);
        List<PackageEntry> selected = selection.packages();
        for (int index = 0; index < selected.size(); index++) {
            PackageEntry entry = selected.get(index);
            out.println("downloading " + entry + " (" + (index + 1) + " of " + selected.size() + ")");
            PackageArchive.fetch(entry, transaction.draftOfFolder(entry.folderName()), out);
            list.add(entry);
        }
        return selection.obstacles();
    }

    /** Returns whether the jar differs from the installed one. */
    private boolean draftOwnJar(PackageEntry entry, List<PackageEntry> earlierVersions, Transaction transaction)
            throws IOException {
        Path folder = prom.packages().resolve(entry.folderName());
        Path jar = folder.resolve(OwnPackage.JAR);
        boolean isListed = earlierVersions.stream()
                .anyMatch(earlier -> earlier.folderName().equals(entry.folderName()));
        if (isListed && FileTrees.haveSameContent(OwnPackage.runningJar(), jar)) {
            return false;
        }
        Path draft = isListed && Files.isDirectory(folder)
                ? transaction.draftOfFile(jar)
                : Files.createDirectory(transaction.draftOfFolder(entry.folderName()))
                        .resolve(OwnPackage.JAR);
        // Files.copy would also copy the permissions, which may forbid writing.
        Files.write(draft, Files.readAllBytes(OwnPackage.runningJar()));
        return true;
    }

    private void reportMissing(List<String> missing, List<String> obstacles) throws IOException {
        if (missing.isEmpty()) {
            return;
        }
        String consequence = "the plug-ins that need " + String.join(", ", missing)
                + " will not load. Install these in ProM's package manager, and run this again.";
        if (!obstacles.isEmpty()) {
            throw new IOException(consequence + "\n  " + String.join("\n  ", obstacles));
        }
        out.println("warning: " + consequence);
    }

    private void deleteOwnFiles(List<PackageEntry> versions) throws IOException {
        for (PackageEntry version : versions) {
            Path folder = prom.packages().resolve(version.folderName());
            for (String name : OwnPackage.FILES) {
                Files.deleteIfExists(folder.resolve(name));
            }
            try {
                if (Files.deleteIfExists(folder)) {
                    out.println("removed " + folder);
                }
            } catch (DirectoryNotEmptyException e) {
                out.println("removed our files from " + folder + ", and left the others");
            }
        }
    }

    private void forgetPlugins() {
        try {
            if (Preferences.userRoot().nodeExists(CACHE)) {
                Preferences.userRoot().node(CACHE).removeNode();
                Preferences.userRoot().flush();
            }
        } catch (BackingStoreException e) {
            out.println("warning: ProM's list of plug-ins was not cleared: " + e.getMessage());
        }
    }
}
