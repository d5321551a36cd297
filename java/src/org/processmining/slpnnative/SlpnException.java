package org.processmining.slpnnative;

/** Why there is no answer. An instance of this very class is a bug in the library. */
public class SlpnException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Message detail;

    SlpnException(String message) {
        this(Message.of(message));
    }

    SlpnException(Message detail) {
        super(detail.toString());
        this.detail = detail;
    }

    /** Returns the message as data. After serialisation, only its text is left. */
    public final Message getDetail() {
        return detail != null ? detail : Message.of(getMessage());
    }
}
