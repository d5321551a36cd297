package org.processmining.slpnnative;

import java.util.Optional;

/** A net, log, specification or option is not valid. The message names the cause and the place. */
public final class InvalidInputException extends SlpnException {
    private static final long serialVersionUID = 1L;

    private final String file;
    private final long line;
    private final long column;

    InvalidInputException(String message) {
        this(Message.of(message), null, 0, 0);
    }

    InvalidInputException(Message message, String file, long line, long column) {
        super(message);
        this.file = file;
        this.line = line;
        this.column = column;
    }

    /** Returns the file with the fault, if it is in one. */
    public Optional<String> getFile() {
        return Optional.ofNullable(file);
    }

    /** Returns the line, from 1, or 0 if it is not known. */
    public long getLine() {
        return line;
    }

    /** Returns the column in characters, from 1, or 0 if it is not known. */
    public long getColumn() {
        return column;
    }
}
