package org.processmining.slpnnative;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** Decodes a message from the native library, as {@code src/bridge/jni/message.rs} describes. */
final class MessageReader {
    private final ByteBuffer buffer;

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

    Bounds bounds() {
        return new Bounds(real(), real());
    }

    byte[] blob() {
        byte[] bytes = new byte[integer()];
        buffer.get(bytes);
        return bytes;
    }

    String text() {
        return new String(blob(), StandardCharsets.UTF_8);
    }

    /** Returns null for an absent value. */
    <T> T optional(Supplier<T> readValue) {
        return flag() ? readValue.get() : null;
    }

    <T> List<T> list(Supplier<T> readItem) {
        int size = integer();
        List<T> items = new ArrayList<>(size);
        while (items.size() < size) {
            items.add(readItem.get());
        }
        return Collections.unmodifiableList(items);
    }

    List<String> texts() {
        return list(this::text);
    }
}
