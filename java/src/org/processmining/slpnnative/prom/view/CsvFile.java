package org.processmining.slpnnative.prom.view;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a view's table. */
final class CsvFile {
    private CsvFile() {}

    /** An older file stays until the new one is whole. */
    static void write(Path file, Stream<Stream<Object>> rows) {
        Path partial = file.resolveSibling(file.getFileName() + "." + System.nanoTime() + ".part");
        Stream<String> lines = rows.map(row -> row.map(CsvFile::field).collect(Collectors.joining(",")));
        try {
            try {
                Files.write(partial, (Iterable<String>) lines::iterator, StandardCharsets.UTF_8);
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file + ": " + e, e);
        }
    }

    /** A spreadsheet runs a text like {@code =1+1} as a formula, unless an apostrophe comes first. */
    private static String field(Object value) {
        if (value instanceof Number) {
            return value.toString();
        }
        String text = value.toString().replaceFirst("^(?='*[-=+@])", "'");
        return '"' + text.replace("\"", "\"\"") + '"';
    }
}
