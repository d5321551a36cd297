package org.processmining.slpnnative.install;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.HttpURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Reads all of a URL, or fails. */
final class Download {
    private static final int CONNECT_MILLIS = 15_000;
    private static final int SILENCE_MILLIS = 60_000;
    private static final long NANOS_BETWEEN_REPORTS = TimeUnit.SECONDS.toNanos(1);
    /** Far above any real list. It keeps a URL that leads to something else from filling the memory. */
    private static final int MAX_LIST_BYTES = 32_000_000;

    private interface Listener {
        /** The total is negative if the server does not give it. */
        void received(long bytes, long totalBytes) throws IOException;
    }

    private Download() {}

    static byte[] ofList(URL url) throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        copy(url, content, (bytes, totalBytes) -> {
            if (bytes > MAX_LIST_BYTES) {
                throw new IOException("it is too large for a list of packages");
            }
        });
        return content.toByteArray();
    }

    static void toFile(URL url, Path file, PrintStream progress) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            copy(url, out, new Listener() {
                private long lastReport = System.nanoTime();

                @Override
                public void received(long bytes, long totalBytes) {
                    if (System.nanoTime() - lastReport >= NANOS_BETWEEN_REPORTS) {
                        lastReport = System.nanoTime();
                        String total = totalBytes < 0 ? "" : " of " + kilobytes(totalBytes);
                        progress.println("  " + kilobytes(bytes) + total + " kB");
                    }
                }
            });
        }
    }

    private static String kilobytes(long bytes) {
        return String.format(Locale.ROOT, "%,d", bytes / 1000);
    }

    private static void copy(URL url, OutputStream out, Listener listener) throws IOException {
        URLConnection connection = connect(url);
        long totalBytes = connection.getContentLengthLong();
        long bytes = 0;
        try (InputStream in = connection.getInputStream()) {
            byte[] buffer = new byte[1 << 16];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                out.write(buffer, 0, count);
                bytes += count;
                listener.received(bytes, totalBytes);
            }
        }
        // Java takes a connection that breaks off for the end of the file.
        if (bytes < totalBytes) {
            throw new IOException("the connection ended after " + bytes + " of " + totalBytes + " bytes");
        }
    }

    /** Java follows a redirect only within one protocol. This also follows one from http to https, but never back. */
    private static URLConnection connect(URL url) throws IOException {
        try {
            URLConnection connection = url.openConnection();
            connection.setConnectTimeout(CONNECT_MILLIS);
            connection.setReadTimeout(SILENCE_MILLIS);
            connection.connect();
            if (connection instanceof HttpURLConnection) {
                int status = ((HttpURLConnection) connection).getResponseCode();
                String location = connection.getHeaderField("Location");
                if (status / 100 == 3 && location != null && "http".equals(url.getProtocol())) {
                    URL next = connection
                            .getURL()
                            .toURI()
                            .resolve(location.replace(" ", "%20"))
                            .toURL();
                    if ("https".equals(next.getProtocol())) {
                        ((HttpURLConnection) connection).disconnect();
                        return connect(next);
                    }
                }
                if (status != HttpURLConnection.HTTP_OK) {
                    throw new IOException("the server answered with status " + status);
                }
            }
            return connection;
        } catch (RuntimeException | URISyntaxException e) {
            // Java finds some faults of a URL, such as a port out of range, only when it connects.
            throw new IOException("the URL is not valid: " + e.getMessage(), e);
        }
    }
}
