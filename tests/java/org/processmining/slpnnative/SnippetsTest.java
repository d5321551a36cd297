package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;
import static org.junit.Assume.assumeTrue;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The Java blocks in the docs compile and run. A line that ends in a number in a comment must print that. */
public class SnippetsTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    @Test
    public void everySnippetWorks() throws Exception {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        assumeTrue("needs a JDK", compiler != null);
        String classPath = System.getProperty("java.class.path") + File.pathSeparator + folder.getRoot();
        for (String snippet : Fixtures.snippets("java")) {
            boolean isMethod = snippet.contains("\nstatic ") || snippet.startsWith("static ");
            String imports = Arrays.stream(snippet.split("\n"))
                    .filter(line -> line.startsWith("import "))
                    .collect(Collectors.joining());
            String body = snippet.replaceAll("(?m)^import .*$", "");
            String source = "import java.nio.file.*; import java.util.*; import org.processmining.slpnnative.*;"
                    + imports + "public class Snippet {"
                    + (isMethod ? body : "public static void main(String[] arguments) {" + body + "}") + "}";
            Path file = Files.write(
                    folder.getRoot().toPath().resolve("Snippet.java"), source.getBytes(StandardCharsets.UTF_8));
            assertEquals(snippet, 0, compiler.run(null, null, null, "-proc:none", "-cp", classPath, file.toString()));
            if (!isMethod) {
                String output = new ChildJvm(Fixtures.PROJECT, Arrays.asList("-cp", classPath, "Snippet")).output(0);
                for (Matcher promised = Pattern.compile("(?m)println.*// (\\d[\\d.]*\\d)(\\.\\.\\.)?$")
                                .matcher(snippet);
                        promised.find(); ) {
                    Fixtures.assertContains(output, promised.group(1));
                }
            }
        }
    }
}
