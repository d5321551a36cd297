package org.processmining.slpnnative.install;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** One {@code <package>} element, of a repository or of ProM's own list. */
final class PackageEntry {
    private final Map<String, String> attributes;
    private final List<String> dependencies;
    private final List<String> conflicts;

    PackageEntry(Map<String, String> attributes, List<String> dependencies, List<String> conflicts) {
        this.attributes = attributes;
        this.dependencies = dependencies;
        this.conflicts = conflicts;
    }

    static PackageEntry of(Element element) {
        return new PackageEntry(Xml.attributes(element), namesIn(element, "dependency"), namesIn(element, "conflict"));
    }

    private static List<String> namesIn(Element element, String tag) {
        return Xml.descendants(element, tag).stream()
                .map(child -> child.getAttribute("name"))
                .filter(name -> !name.trim().isEmpty())
                .collect(Collectors.toList());
    }

    String attribute(String key) {
        return attributes.getOrDefault(key, "");
    }

    String name() {
        return attribute("name");
    }

    PackageVersion version() {
        return new PackageVersion(attribute("version"));
    }

    List<String> dependencies() {
        return dependencies;
    }

    boolean conflictsWith(PackageEntry other) {
        boolean needSameFolder = folderName().equals(other.folderName());
        return needSameFolder || conflicts.contains(other.name()) || other.conflicts.contains(name());
    }

    /** The folder in which ProM looks for this package. */
    String folderName() {
        return (name() + "-" + version()).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9.-]", "_");
    }

    /** The element, with only such text as ProM can save again. */
    Element toElement(Document document) {
        Element element = document.createElement("package");
        attributes.forEach((key, value) -> {
            boolean isUrl = "url".equals(key) || "logo".equals(key);
            element.setAttribute(key, isUrl ? SavableText.ofUrl(value) : SavableText.of(value));
        });
        dependencies.forEach(name -> addChild(element, "dependency", name));
        conflicts.forEach(name -> addChild(element, "conflict", name));
        return element;
    }

    private static void addChild(Element parent, String tag, String name) {
        Element child = parent.getOwnerDocument().createElement(tag);
        child.setAttribute("name", SavableText.of(name));
        parent.appendChild(child);
    }

    @Override
    public String toString() {
        return name() + " " + version();
    }
}
