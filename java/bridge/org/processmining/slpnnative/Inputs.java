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

    static Wire.Input of(Path file) {
        return new Wire.Input(file.toString(), absolute(file), new byte[0]);
    }

    static Wire.Input of(InputStream stream, String name) {
        try {
            ByteArrayOutputStream content = new ByteArrayOutputStream();
            copy(stream, content);
            return new Wire.Input(name, null, content.toByteArray());
        } catch (IOException e) {
            throw (FileAccessException) new FileAccessException(name + ": " + e.getMessage()).initCause(e);
        }
    }

    static Wire.Output output(Path file) {
        return new Wire.Output(file.toString(), absolute(file));
    }

    /** The native library would start from the process's own folder, which need not be {@code user.dir}. */
    private static String absolute(Path file) {
        if (file.getFileSystem() != FileSystems.getDefault()) {
            throw new FileAccessException(file + " is not on the default file system; use a stream or a copy");
        }
        return file.toAbsolutePath().toString();
    }

    static void copy(InputStream in, OutputStream out) throws IOException {
        byte[] chunk = new byte[1 << 16];
        for (int length = in.read(chunk); length >= 0; length = in.read(chunk)) {
            out.write(chunk, 0, length);
        }
    }
}
