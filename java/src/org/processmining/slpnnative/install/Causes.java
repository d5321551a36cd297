package org.processmining.slpnnative.install;

import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.FileSystemException;

/** Words for why reading or writing failed. */
final class Causes {
    private Causes() {}

    static String of(IOException failure) {
        boolean messageIsOnlyAName = failure instanceof UnknownHostException
                || failure instanceof FileSystemException && ((FileSystemException) failure).getReason() == null;
        return messageIsOnlyAName || failure.getMessage() == null ? failure.toString() : failure.getMessage();
    }
}
