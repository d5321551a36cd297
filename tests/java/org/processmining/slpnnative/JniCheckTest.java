package org.processmining.slpnnative;

import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.Test;
import org.junit.runner.JUnitCore;

public class JniCheckTest {
    /** The JVM prints what -Xcheck:jni finds where a test in the same JVM cannot see it. */
    @Test
    public void theBoundaryTestsPrintNothing() throws Exception {
        List<String> flags = new ArrayList<>(Collections.singletonList("-Xcheck:jni"));
        if (LoaderTest.restrictsNativeAccess()) {
            flags.add("--enable-native-access=ALL-UNNAMED");
        }
        String output = ChildJvm.running(JUnitCore.class, flags, BoundaryTest.class.getName())
                .output(0);
        // Java 8's own launcher is warned about before JUnit starts.
        assertTrue(output, output.matches("(?s).*JUnit version \\S+\n\\.+\nTime: \\S+\n\nOK \\(\\d+ tests\\)\n+"));
    }
}
