package org.processmining.slpnnative;

/** Why there is no answer. An instance of this very class is a bug in the library. */
public class SlpnException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SlpnException(String message) {
        super(message);
    }
}
