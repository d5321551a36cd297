package org.processmining.slpnnative.install;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.PrintStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BinaryOperator;
import org.w3c.dom.Element;

/** The newest version of each package that ProM's repositories offer for this system. */
final class Catalogue {
    /** A repository can name hundreds of others, some of which no longer answer. */
    private static final int PARALLEL_READS = 8;

    private static final int REPOSITORIES_BETWEEN_REPORTS = 25;
    /** ProM takes any other value of {@code os} to mean every system. */
    private static final List<String> SYSTEMS = Arrays.asList("win32", "win64", "linux32", "linux64", "mac");

    private static final Comparator<PackageEntry> BY_VERSION_THEN_SYSTEM =
            Comparator.comparing(PackageEntry::version).thenComparing(entry -> SYSTEMS.contains(entry.attribute("os")));

    private final Map<String, PackageEntry> newest = new HashMap<>();
    private final List<String> failures = new ArrayList<>();
    private final Set<String> requestedUrls = new HashSet<>();
    private final Queue<Future<Element>> pendingLists = new ArrayDeque<>();
    private final ExecutorService readers = Executors.newFixedThreadPool(PARALLEL_READS);
    /** ProM resolves every relative URL against its main repository, whichever list it stands in. */
    private URL mainRepository;

    private Catalogue() {}

    /** Reads the first mirror that answers, the user's other repositories, and all that these name. */
    static Catalogue read(List<String> mirrors, List<String> otherUrls, PrintStream progress) throws IOException {
        Catalogue catalogue = new Catalogue();
        try {
            catalogue.readFirstOf(mirrors);
            otherUrls.forEach(catalogue::request);
            catalogue.awaitRequests(progress);
            return catalogue;
        } finally {
            catalogue.readers.shutdownNow();
        }
    }

    Optional<PackageEntry> newest(String name) {
        return Optional.ofNullable(newest.get(name));
    }

    /** One sentence for each repository that could not be read. */
    List<String> failures() {
        return failures;
    }

    private void readFirstOf(List<String> mirrors) {
        for (String mirror : mirrors) {
            try {
                mainRepository = resolve(null, mirror);
                requestedUrls.add(mainRepository.toString());
                add(readList(mainRepository));
                return;
            } catch (IOException e) {
                failures.add(e.getMessage());
            }
        }
    }

    private void request(String address) {
        try {
            URL url = resolve(mainRepository, address);
            if (requestedUrls.add(url.toString())) {
                pendingLists.add(readers.submit(() -> readList(url)));
            }
        } catch (IOException e) {
            failures.add(e.getMessage());
        }
    }

    private void awaitRequests(PrintStream progress) throws IOException {
        for (int finished = 1; !pendingLists.isEmpty(); finished++) {
            try {
                add(pendingLists.remove().get());
            } catch (ExecutionException e) {
                failures.add(e.getCause().getMessage());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while reading the repositories");
            }
            if (finished % REPOSITORIES_BETWEEN_REPORTS == 0) {
                progress.println("  " + finished + " of " + (finished + pendingLists.size()) + " repositories");
            }
        }
    }

    private static Element readList(URL url) throws IOException {
        try {
            return Xml.parse(Download.ofList(url));
        } catch (IOException e) {
            throw new IOException("the repository " + url + " cannot be read: " + Causes.of(e), e);
        }
    }

    private void add(Element list) {
        Xml.descendants(list, "repository").forEach(repository -> request(repository.getAttribute("url")));
        for (Element element : Xml.descendants(list, "package")) {
            boolean isOffer =
                    !"installed-packages".equals(element.getParentNode().getNodeName());
            if (isOffer && isUsable(PackageEntry.of(element))) {
                makeAbsolute(element, "url");
                makeAbsolute(element, "logo");
                PackageEntry entry = PackageEntry.of(element);
                newest.merge(entry.name(), entry, BinaryOperator.maxBy(BY_VERSION_THEN_SYSTEM));
            }
        }
    }

    private void makeAbsolute(Element element, String key) {
        String address = element.getAttribute(key);
        try {
            if (!address.isEmpty()) {
                element.setAttribute(key, resolve(mainRepository, address).toString());
            }
        } catch (MalformedURLException e) {
            // It stays as it is. If the package is needed, its download fails and says why.
            return;
        }
    }

    /** ProM ignores an entry without {@code os} or {@code url}, so it must not get into the list. */
    private static boolean isUsable(PackageEntry entry) {
        String system = entry.attribute("os");
        boolean isComplete =
                !system.trim().isEmpty() && !entry.attribute("url").trim().isEmpty();
        boolean isForThisSystem = !SYSTEMS.contains(system) || system.equals(thisSystem());
        return isComplete && isForThisSystem && entry.version().isReadableByProM();
    }

    /** Always 64-bit, since our plug-ins need that of ProM's Java, whichever Java runs the installer. */
    private static String thisSystem() {
        String name = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        if (name.startsWith("windows")) {
            return "win64";
        }
        return name.startsWith("mac") ? "mac" : "linux64";
    }

    /** The base may be null. URI would refuse addresses that ProM takes, such as one with a space. */
    @SuppressWarnings("deprecation")
    static URL resolve(URL base, String address) throws MalformedURLException {
        try {
            return new URL(base, address);
        } catch (MalformedURLException e) {
            throw new MalformedURLException("\"" + address + "\" is no URL: " + e.getMessage());
        }
    }
}
