package org.processmining.slpnnative.install;

import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** This jar as a ProM package, from {@code prom-package.properties}. */
final class OwnPackage {
    static final String NAME = "SlpnNative";
    static final String JAR = "slpn-native.jar";
    /** What the installer, or ProM's package manager from our zip, puts in the package's folder. */
    static final List<String> FILES = Arrays.asList(JAR, "LICENSE-MIT", "LICENSE-APACHE");

    private static final String DEPENDENCY = "dependency.";

    private final Map<String, String> attributes = new TreeMap<>();
    /** A class that shows that the dependency is there. */
    private final Map<String, String> classByDependency = new TreeMap<>();

    OwnPackage(String version) throws IOException {
        Properties description = new Properties();
        try (InputStream in = OwnPackage.class.getResourceAsStream("prom-package.properties")) {
            description.load(in);
        }
        for (String key : description.stringPropertyNames()) {
            Map<String, String> target = key.startsWith(DEPENDENCY) ? classByDependency : attributes;
            target.put(key.replace(DEPENDENCY, ""), description.getProperty(key));
        }
        attributes.put("version", version);
    }

    static Path runningJar() throws IOException {
        URL location = OwnPackage.class.getProtectionDomain().getCodeSource().getLocation();
        try {
            return Paths.get(location.toURI());
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new IOException("this jar's own file cannot be found at " + location, e);
        }
    }

    /** The packages that the plug-ins need and this ProM lacks. */
    List<String> missingDependencies(ProMFolder prom, PackageList list) throws IOException {
        List<String> missing = new ArrayList<>();
        for (Map.Entry<String, String> dependency : classByDependency.entrySet()) {
            if (!list.has(dependency.getKey()) && !prom.startsWithClass(dependency.getValue())) {
                missing.add(dependency.getKey());
            }
        }
        return missing;
    }

    /** Names only installed dependencies, because ProM does not start at all if one is not. */
    PackageEntry entryFor(PackageList list) {
        List<String> dependencies =
                classByDependency.keySet().stream().filter(list::has).collect(Collectors.toList());
        List<String> none = Collections.emptyList();
        Path folder = list.file().resolveSibling(new PackageEntry(attributes, none, none).folderName());
        Map<String, String> withUrl = new TreeMap<>(attributes);
        withUrl.put("url", folder.resolve(JAR).toUri().toASCIIString());
        return new PackageEntry(withUrl, dependencies, none);
    }
}
