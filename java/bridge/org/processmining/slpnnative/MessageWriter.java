package org.processmining.slpnnative;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Encodes a message for the native library, as {@code src/run/wire} describes. */
final class MessageWriter {
    private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 16;

    private final List<Handle> handles = new ArrayList<>();
    private ByteBuffer buffer = ByteBuffer.allocate(128).order(ByteOrder.LITTLE_ENDIAN);

    private ByteBuffer room(long bytes) {
        if (buffer.remaining() < bytes) {
            long needed = buffer.position() + bytes;
            if (needed > LARGEST_ARRAY) {
                throw new InvalidInputException("the input is larger than 2 GB; read it from a file instead");
            }
            // The slack saves copying a large array once more for the small ones that follow it.
            int size = (int) Math.min(LARGEST_ARRAY, Math.max(needed + needed / 4, 2L * buffer.capacity()));
            buffer = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN).put(buffer.array(), 0, buffer.position());
        }
        return buffer;
    }

    MessageWriter flag(boolean value) {
        room(1).put((byte) (value ? 1 : 0));
        return this;
    }

    MessageWriter integer(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    MessageWriter longInteger(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    MessageWriter real(double value) {
        return longInteger(Double.doubleToRawLongBits(value));
    }

    /** The handle is not collected before this writer is. */
    MessageWriter handle(Handle handle) {
        handles.add(handle);
        return longInteger(handle.number());
    }

    /** Throws for the first of its handles that has been closed. */
    void requireOpenHandles() {
        handles.forEach(Handle::number);
    }

    MessageWriter octets(byte[] values) {
        integer(values.length).room(values.length).put(values);
        return this;
    }

    MessageWriter integers(int[] values) {
        integer(values.length)
                .room((long) Integer.BYTES * values.length)
                .asIntBuffer()
                .put(values);
        return skip(Integer.BYTES * values.length);
    }

    MessageWriter longIntegers(long[] values) {
        integer(values.length)
                .room((long) Long.BYTES * values.length)
                .asLongBuffer()
                .put(values);
        return skip(Long.BYTES * values.length);
    }

    MessageWriter reals(double[] values) {
        integer(values.length)
                .room((long) Double.BYTES * values.length)
                .asDoubleBuffer()
                .put(values);
        return skip(Double.BYTES * values.length);
    }

    private MessageWriter skip(int bytes) {
        buffer.position(buffer.position() + bytes);
        return this;
    }

    /** Refuses half a surrogate pair, which encoding would turn into a '?' that matches other labels. */
    MessageWriter text(String text) {
        for (int index = 0; index < text.length(); index++) {
            if (Character.isSurrogate(text.charAt(index))
                    && !Character.isSupplementaryCodePoint(text.codePointAt(index++))) {
                throw new InvalidInputException("\"" + text + "\" is not valid Unicode: it has half a surrogate pair");
            }
        }
        return octets(text.getBytes(StandardCharsets.UTF_8));
    }

    <T> MessageWriter optional(T value, Consumer<T> writeValue) {
        flag(value != null);
        if (value != null) {
            writeValue.accept(value);
        }
        return this;
    }

    <T> MessageWriter list(Collection<T> items, Consumer<T> writeItem) {
        // A copy, so that the count stays true whatever another thread does to the collection.
        List<T> snapshot = new ArrayList<>(items);
        integer(snapshot.size());
        snapshot.forEach(writeItem);
        return this;
    }

    <K, V> MessageWriter map(Map<K, V> entries, Consumer<K> writeKey, Consumer<V> writeValue) {
        return list(entries.entrySet(), entry -> {
            writeKey.accept(entry.getKey());
            writeValue.accept(entry.getValue());
        });
    }

    MessageWriter duration(Duration value) {
        return real(value.getSeconds() + value.getNano() / 1e9);
    }

    byte[] toBytes() {
        return Arrays.copyOf(buffer.array(), buffer.position());
    }
}
