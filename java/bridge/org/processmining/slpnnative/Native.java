package org.processmining.slpnnative;

import java.nio.BufferUnderflowException;

/** The one native method, and the loading that comes before it. */
final class Native {
    private static volatile boolean loaded;
    private static boolean linked;

    private Native() {}

    static native byte[] call(Call call, byte[] request);

    /** Not a static initialiser, so that every attempt gives the real cause and may succeed. */
    static void ensureLoaded() {
        if (!loaded) {
            load();
        }
    }

    private static synchronized void load() {
        // In parts, since Shade would rewrite the whole name here too.
        String exported = String.join(".", "org", "processmining", "slpnnative", "Native");
        if (!exported.equals(Native.class.getName())) {
            throw new NativeLibraryException("its classes have been relocated, as by Maven Shade or Gradle Shadow, to "
                    + Native.class.getName() + ", but the library only serves " + exported
                    + "; exclude that package from the relocation");
        }
        if (!linked) {
            LibraryLoader.load();
            linked = true;
        }
        String version;
        try {
            version = Wire.version(Call.whileLoading());
        } catch (UnsatisfiedLinkError | SlpnException | BufferUnderflowException e) {
            version = "another library";
        }
        if (!Wire.VERSION.equals(version)) {
            throw new NativeLibraryException("the jar is " + Wire.VERSION + ", but the file named by -D"
                    + LibraryLoader.LIBRARY_PROPERTY + " is " + version + "; name a matching one or none");
        }
        loaded = true;
    }
}
