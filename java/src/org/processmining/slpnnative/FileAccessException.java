package org.processmining.slpnnative;

/** A file could not be read or written. */
public final class FileAccessException extends SlpnException {
    private static final long serialVersionUID = 1L;

    FileAccessException(String message) {
        super(message);
    }
}
