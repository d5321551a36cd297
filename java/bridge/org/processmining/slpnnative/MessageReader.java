package org.processmining.slpnnative;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Decodes a message from the native library, as {@code src/run/wire} describes. */
final class MessageReader {
    private final ByteBuffer buffer;
    private final List<String> texts = new ArrayList<>();

    MessageReader(byte[] bytes) {
        buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    boolean flag() {
        return buffer.get() != 0;
    }

    int integer() {
        return buffer.getInt();
    }

    long longInteger() {
        return buffer.getLong();
    }

    double real() {
        return buffer.getDouble();
    }

    byte[] octets() {
        byte[] values = new byte[length(1)];
        buffer.get(values);
        return values;
    }

    int[] integers() {
        int[] values = new int[length(Integer.BYTES)];
        take(Integer.BYTES * values.length).asIntBuffer().get(values);
        return values;
    }

    long[] longIntegers() {
        long[] values = new long[length(Long.BYTES)];
        take(Long.BYTES * values.length).asLongBuffer().get(values);
        return values;
    }

    double[] reals() {
        double[] values = new double[length(Double.BYTES)];
        take(Double.BYTES * values.length).asDoubleBuffer().get(values);
        return values;
    }

    String text() {
        int earlier = ~buffer.getInt(buffer.position());
        if (earlier >= 0) {
            integer();
            return texts.get(earlier);
        }
        String text = new String(octets(), StandardCharsets.UTF_8);
        texts.add(text);
        return text;
    }

    /** A reply's body numbers its texts afresh. */
    MessageReader forgettingTexts() {
        texts.clear();
        return this;
    }

    Bounds bounds() {
        return new Bounds(real(), real());
    }

    Marking marking() {
        return new Marking(text(), map(this::integer, this::longInteger));
    }

    <K, V> Map<K, V> map(Supplier<K> readKey, Supplier<V> readValue) {
        Map<K, V> entries = new LinkedHashMap<>();
        for (int left = length(1); left > 0; left--) {
            entries.put(readKey.get(), readValue.get());
        }
        return Collections.unmodifiableMap(entries);
    }

    <T> List<T> list(Supplier<T> readItem) {
        int size = length(1);
        List<T> items = new ArrayList<>(size);
        while (items.size() < size) {
            items.add(readItem.get());
        }
        return Collections.unmodifiableList(items);
    }

    /** Throws unless the whole message has been read. */
    void finish() {
        if (buffer.hasRemaining()) {
            throw malformed();
        }
    }

    static SlpnException malformed() {
        return new SlpnException("the jar and the native library do not understand each other");
    }

    private int length(int bytesEach) {
        int length = integer();
        if (length < 0 || length > buffer.remaining() / bytesEach) {
            throw malformed();
        }
        return length;
    }

    private ByteBuffer take(int bytes) {
        ByteBuffer rest = buffer.slice().order(ByteOrder.LITTLE_ENDIAN);
        buffer.position(buffer.position() + bytes);
        return rest;
    }
}
