package org.processmining.slpnnative.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.processmining.slpnnative.Fixtures.assertContains;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.security.KeyStore;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.junit.Assume;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Two servers on this machine, one of them with a certificate that is made for the test. */
public class RedirectTest {
    private static final String PASSWORD = "for-the-test";

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Test
    public void aRedirectIsFollowedToHttpsButNotBack() throws Exception {
        SSLContext tls = selfSigned();
        InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0);
        HttpServer plain = HttpServer.create(anyPort, 0);
        HttpsServer secure = HttpsServer.create(anyPort, 0);
        secure.setHttpsConfigurator(new HttpsConfigurator(tls));
        String http = "http://127.0.0.1:" + plain.getAddress().getPort();
        String https = "https://127.0.0.1:" + secure.getAddress().getPort();
        redirect(plain, "/", https + "/list");
        redirect(secure, "/back", http + "/");
        secure.createContext("/list", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("found".getBytes(UTF_8));
            exchange.close();
        });
        SSLSocketFactory usual = HttpsURLConnection.getDefaultSSLSocketFactory();
        HttpsURLConnection.setDefaultSSLSocketFactory(tls.getSocketFactory());
        plain.start();
        secure.start();
        try {
            assertEquals(
                    "found", new String(Download.ofList(URI.create(http + "/").toURL()), UTF_8));
            IOException refusal = assertThrows(
                    IOException.class,
                    () -> Download.ofList(URI.create(https + "/back").toURL()));
            assertContains(refusal.getMessage(), "301");
        } finally {
            HttpsURLConnection.setDefaultSSLSocketFactory(usual);
            plain.stop(0);
            secure.stop(0);
        }
    }

    private static void redirect(HttpServer server, String path, String target) {
        server.createContext(path, exchange -> {
            exchange.getResponseHeaders().add("Location", target);
            exchange.sendResponseHeaders(301, -1);
            exchange.close();
        });
    }

    private SSLContext selfSigned() throws Exception {
        Path keytool = Paths.get(System.getProperty("java.home"), "bin", "keytool");
        Assume.assumeTrue(Files.isExecutable(keytool));
        Path file = folder.getRoot().toPath().resolve("keys.p12");
        String arguments =
                " -genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storetype PKCS12 -keystore keys.p12"
                        + " -storepass ";
        ProcessBuilder making = new ProcessBuilder(("keytool" + arguments + PASSWORD).split(" "));
        making.command().set(0, keytool.toString());
        assertEquals(0, making.directory(folder.getRoot()).start().waitFor());
        KeyStore store = KeyStore.getInstance("PKCS12");
        try (InputStream in = Files.newInputStream(file)) {
            store.load(in, PASSWORD.toCharArray());
        }
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, PASSWORD.toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
