package org.processmining.slpnnative.install;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.BitSet;

/** Finds the programs in a zip. {@code java.util.zip} does not show permissions. */
final class ZipPermissions {
    // The record that ends a zip, and says where its directory is.
    private static final int END_SIGNATURE = 0x06054b50;
    private static final int END_BYTES = 22;
    private static final int DIRECTORY_SIZE_AT = 12;
    private static final int MAX_COMMENT_BYTES = 0xffff;

    // An entry of the directory. Its name, extra field and comment follow it.
    private static final int ENTRY_SIGNATURE = 0x02014b50;
    private static final int ENTRY_BYTES = 46;
    private static final int SYSTEM_AT = 5;
    private static final int[] LENGTHS_AT = {28, 30, 32};
    private static final int MODE_AT = 40;

    private static final int UNIX = 3;
    private static final int OWNER_MAY_EXECUTE = 0100;

    private ZipPermissions() {}

    /** Their positions among the zip's entries. It finds none in a Zip64 file. */
    static BitSet executableEntries(Path zip) throws IOException {
        ByteBuffer directory = readDirectory(zip);
        BitSet executables = new BitSet();
        int start = 0;
        for (int index = 0; isEntry(directory, start); index++) {
            boolean hasMode = directory.get(start + SYSTEM_AT) == UNIX;
            executables.set(index, hasMode && (directory.getShort(start + MODE_AT) & OWNER_MAY_EXECUTE) != 0);
            int entryBytes = ENTRY_BYTES;
            for (int lengthAt : LENGTHS_AT) {
                entryBytes += Short.toUnsignedInt(directory.getShort(start + lengthAt));
            }
            start += entryBytes;
        }
        return executables;
    }

    private static boolean isEntry(ByteBuffer directory, int start) {
        return start + ENTRY_BYTES <= directory.limit() && directory.getInt(start) == ENTRY_SIGNATURE;
    }

    private static ByteBuffer readDirectory(Path zip) throws IOException {
        try (FileChannel file = FileChannel.open(zip)) {
            int tailBytes = (int) Math.min(file.size(), END_BYTES + MAX_COMMENT_BYTES);
            long tailStart = file.size() - tailBytes;
            ByteBuffer tail = read(file, tailStart, tailBytes);
            for (int end = tailBytes - END_BYTES; end >= 0; end--) {
                int directoryBytes = tail.getInt(end + DIRECTORY_SIZE_AT);
                long directoryStart = tailStart + end - directoryBytes;
                if (tail.getInt(end) == END_SIGNATURE && directoryBytes >= 0 && directoryStart >= 0) {
                    return read(file, directoryStart, directoryBytes);
                }
            }
            return ByteBuffer.allocate(0);
        }
    }

    private static ByteBuffer read(FileChannel file, long start, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            if (file.read(bytes, start + bytes.position()) < 0) {
                throw new EOFException("the download became shorter while it was read");
            }
        }
        return bytes;
    }
}
