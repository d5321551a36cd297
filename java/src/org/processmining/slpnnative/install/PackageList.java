package org.processmining.slpnnative.install;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** ProM's {@code packages.xml}, which says what is installed. */
final class PackageList {
    private static final String INSTALLED = "installed-packages";

    private final Path file;
    private final Document document;
    private final Element installed;

    /** Starts an empty list if ProM has none yet. */
    PackageList(Path packages) throws IOException {
        file = packages.resolve("packages.xml");
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            document = Files.exists(file) && Files.size(file) > 0 ? parser.parse(file.toFile()) : parser.newDocument();
        } catch (ParserConfigurationException | SAXException e) {
            throw new IOException(file + " is damaged: " + e.getMessage(), e);
        }
        if (document.getDocumentElement() == null) {
            document.appendChild(document.createElement("packages"));
        }
        Node known = document.getElementsByTagName(INSTALLED).item(0);
        installed = (Element)
                (known != null ? known : document.getDocumentElement().appendChild(document.createElement(INSTALLED)));
    }

    Path file() {
        return file;
    }

    Set<String> installedNames() {
        return elements("package")
                .map(entry -> entry.getAttribute("name"))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    List<String> installedVersions(String name) {
        return entries(name).stream()
                .map(entry -> entry.getAttribute("version"))
                .collect(Collectors.toList());
    }

    /** The installed packages that depend on one. */
    List<String> users(String name) {
        return named("dependency", name).stream()
                .map(dependency -> ((Element) dependency.getParentNode()).getAttribute("name"))
                .collect(Collectors.toList());
    }

    void remove(String name) {
        entries(name).forEach(entry -> entry.getParentNode().removeChild(entry));
    }

    /** ProM does not start at all if a dependency that is listed is not installed. */
    void add(Map<String, String> attributes, Collection<String> dependencies) {
        Element entry = document.createElement("package");
        attributes.forEach(entry::setAttribute);
        for (String name : dependencies) {
            if (!entries(name).isEmpty()) {
                ((Element) entry.appendChild(document.createElement("dependency"))).setAttribute("name", name);
            }
        }
        installed.appendChild(entry);
    }

    byte[] toBytes() throws IOException {
        try {
            Transformer writer = TransformerFactory.newInstance().newTransformer();
            writer.setOutputProperty(OutputKeys.ENCODING, "iso-8859-1");
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            writer.transform(new DOMSource(document.getDocumentElement()), new StreamResult(bytes));
            return bytes.toByteArray();
        } catch (TransformerException e) {
            throw new IOException(file + " cannot be written: " + e.getMessage(), e);
        }
    }

    private List<Element> entries(String name) {
        return named("package", name);
    }

    private List<Element> named(String tag, String name) {
        return elements(tag)
                .filter(element -> name.equals(element.getAttribute("name")))
                .collect(Collectors.toList());
    }

    private Stream<Element> elements(String tag) {
        NodeList all = installed.getElementsByTagName(tag);
        return IntStream.range(0, all.getLength()).mapToObj(index -> (Element) all.item(index));
    }
}
