package org.processmining.slpnnative.install;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.rules.ExternalResource;

/** A ProM repository on this machine that offers all that we need, and can be slow or faulty. */
final class LoopbackRepository extends ExternalResource {
    /** The last to be downloaded, so that others are complete when it fails. */
    static final String LAST_ZIP = "StochasticPetriNets-1.zip";

    final Map<String, byte[]> files = new ConcurrentHashMap<>();
    final List<String> requests = new CopyOnWriteArrayList<>();
    /** Opens when half of {@link #LAST_ZIP} has been sent. */
    final CountDownLatch halfSent = new CountDownLatch(1);
    /** The other half is sent when this opens. */
    volatile CountDownLatch mayContinue = new CountDownLatch(0);

    volatile boolean breaksOff;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final StringBuilder offers = new StringBuilder();
    private HttpServer server;

    @Override
    protected void before() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
        files.put("packages.xml", "<packages><repository url='more/packages.xml'/></packages>".getBytes(UTF_8));
        offer("PetriNets", "7", "all", "");
        offer("Widgets", "6.9", "all", "");
        offer("Widgets", "6.10", "all", "");
        offer("Widgets", "6.2", "all", "");
        offer("Widgets", "8", "win32", "");
        offer("AcceptingPetriNet", "1", "all", "<dependency name='PetriNets'/><dependency name='Widgets'/>");
        offer("EarthMoversStochasticConformanceChecking", "1", "all", "");
        offer("StochasticLabelledPetriNets", "1.02", "all", "");
        offer("StochasticPetriNets", "1", "all", "");
    }

    @Override
    protected void after() {
        threads.shutdownNow();
        server.stop(0);
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/packages.xml";
    }

    void offer(String name, String version, String system, String children) throws IOException {
        String archive = name + "-" + version + ".zip";
        files.put(archive, zipOf(name + ".jar", "lib/" + archive + ".txt"));
        offerAsIs("<package name='" + name + "' version='" + version + "' os='" + system + "' url='" + archive + "'>"
                + children + "</package>");
    }

    void offerAsIs(String entry) {
        offers.append(entry);
        files.put("more/packages.xml", ("<packages>" + offers + "</packages>").getBytes(UTF_8));
    }

    /** Each file holds its own name. */
    static byte[] zipOf(String... names) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(name.getBytes(ISO_8859_1));
            }
        }
        return bytes.toByteArray();
    }

    private void answer(HttpExchange exchange) throws IOException {
        String name = exchange.getRequestURI().getPath().substring(1);
        requests.add(name);
        byte[] content = files.get(name);
        // A connection that is kept open makes each small answer wait for a delayed acknowledgement.
        exchange.getResponseHeaders().set("Connection", "close");
        if (content == null) {
            exchange.sendResponseHeaders(404, -1);
            exchange.close();
            return;
        }
        exchange.sendResponseHeaders(200, content.length);
        int half = content.length / 2;
        try (OutputStream out = exchange.getResponseBody()) {
            out.write(content, 0, half);
            if (LAST_ZIP.equals(name)) {
                out.flush();
                halfSent.countDown();
                mayContinue.await();
                if (breaksOff) {
                    return;
                }
            }
            out.write(content, half, content.length - half);
        } catch (InterruptedException testHasEnded) {
            Thread.currentThread().interrupt();
        }
    }
}
