package org.processmining.slpnnative;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystems;
import java.nio.file.Path;

/** Files and streams as the native library takes them. */
final class Inputs {
    private Inputs() {}

    /** The name of a file that the native library can open itself. */
    static String nameOf(Path file) {
        if (file.getFileSystem() != FileSystems.getDefault()) {
            throw new FileAccessException(file + " is not on the default file system; use a stream or a copy");
        }
        return file.toString();
    }

    static Call reading(String operation, Path file, ReadOptions format, Options options) {
        Call call = new Call(operation, options, format);
        call.request().text(nameOf(file)).flag(false);
        return call;
    }

    static Call reading(String operation, InputStream stream, String name, ReadOptions format, Options options) {
        Call call = new Call(operation, options, format);
        try {
            ByteArrayOutputStream content = new ByteArrayOutputStream();
            copy(stream, content);
            call.request().text(name).flag(true).blob(content.toByteArray());
        } catch (IOException e) {
            throw (FileAccessException) new FileAccessException(name + ": " + e.getMessage()).initCause(e);
        }
        return call;
    }

    static void copy(InputStream in, OutputStream out) throws IOException {
        byte[] chunk = new byte[1 << 16];
        for (int length = in.read(chunk); length >= 0; length = in.read(chunk)) {
            out.write(chunk, 0, length);
        }
    }
}
