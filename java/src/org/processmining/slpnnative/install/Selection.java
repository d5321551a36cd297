package org.processmining.slpnnative.install;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The packages to download: those that are wanted, and all that they need and the user lacks. */
final class Selection {
    private final Catalogue catalogue;
    /** The user's packages, followed by the selected ones. */
    private final List<PackageEntry> present;

    private final int installedCount;
    private final List<String> obstacles = new ArrayList<>();

    Selection(List<String> wanted, List<PackageEntry> installed, Catalogue catalogue) {
        this.catalogue = catalogue;
        present = new ArrayList<>(installed);
        installedCount = installed.size();
        for (String name : wanted) {
            int countBefore = present.size();
            Optional<String> obstacle = select(name);
            if (obstacle.isPresent()) {
                // ProM does not start if it has a package without all of that package's dependencies.
                present.subList(countBefore, present.size()).clear();
                obstacles.add(name + " cannot be installed: " + obstacle.get());
            }
        }
    }

    List<PackageEntry> packages() {
        return present.subList(installedCount, present.size());
    }

    /** One sentence for each wanted package that was left out. */
    List<String> obstacles() {
        return obstacles;
    }

    /** Returns why this package, or one that it needs, cannot be had. */
    private Optional<String> select(String name) {
        if (present.stream().anyMatch(entry -> entry.name().equals(name))) {
            return Optional.empty();
        }
        if (!SavableText.of(name).equals(name)) {
            return Optional.of("ProM cannot save the name " + name);
        }
        Optional<PackageEntry> offer = catalogue.newest(name);
        if (!offer.isPresent()) {
            return Optional.of("no repository offers " + name);
        }
        PackageEntry entry = offer.get();
        Optional<PackageEntry> conflicting =
                present.stream().filter(entry::conflictsWith).findFirst();
        if (conflicting.isPresent()) {
            return Optional.of(entry + " conflicts with " + conflicting.get());
        }
        present.add(entry);
        for (String dependency : entry.dependencies()) {
            Optional<String> obstacle = select(dependency);
            if (obstacle.isPresent()) {
                return obstacle;
            }
        }
        return Optional.empty();
    }
}
