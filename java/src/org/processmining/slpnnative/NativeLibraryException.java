package org.processmining.slpnnative;

/** The native library could not be loaded. The message has the cause and the remedy. */
public final class NativeLibraryException extends SlpnException {
    private static final long serialVersionUID = 1L;

    NativeLibraryException(String message) {
        super("slpn-native cannot load its native library: " + message);
    }
}
