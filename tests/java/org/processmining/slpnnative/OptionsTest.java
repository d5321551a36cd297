package org.processmining.slpnnative;

import static org.junit.Assert.assertEquals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.junit.Test;

/** The cases that the program and the C API are held to, in the jar and in the Java API. */
public class OptionsTest {
    private static final Path FOLDER = Fixtures.PROJECT.resolve("tests/options");
    private static final List<String> FAILURES = Arrays.asList("", "input", "refused", "limit");

    private Options options;
    private ReadOptions format;

    private static List<String[]> cases() throws Exception {
        return Fixtures.table(FOLDER.resolve("cases.tsv"));
    }

    @Test
    public void theJarAgrees() throws Exception {
        for (String[] row : cases()) {
            List<String> arguments = new ArrayList<>(
                    Arrays.asList("-Xshare:auto", "-XX:TieredStopAtLevel=1", "-jar", ChildJvm.JAR, row[1], row[2]));
            for (String option : row[0].split(" ")) {
                arguments.addAll(
                        Arrays.asList(("--" + option).replace("=true", "").split("=")));
            }
            int status = Math.max(0, FAILURES.indexOf(row[3]));
            String output = new ChildJvm(FOLDER, arguments).output(status);
            if (status == 0) {
                assertEquals(
                        row[0],
                        Double.parseDouble(row[3]),
                        Double.parseDouble(output.split("(?m)^uEMSC ")[1].split("\\s")[0]),
                        1e-8);
            }
        }
    }

    @Test
    public void theJavaApiAgrees() throws Exception {
        for (String[] row : cases()) {
            String result = resultOf(row);
            if (FAILURES.contains(row[3]) || FAILURES.contains(result)) {
                assertEquals(row[0], row[3], result);
            } else {
                assertEquals(row[0], Double.parseDouble(row[3]), Double.parseDouble(result), 1e-8);
            }
        }
    }

    private String resultOf(String[] row) throws Exception {
        options = Options.defaults();
        format = ReadOptions.defaults();
        try {
            for (String option : row[0].split(" ")) {
                set(option.split("=")[0], option.split("=")[1]);
            }
        } catch (IllegalArgumentException e) {
            return "refused";
        }
        try (Net net = Net.read(FOLDER.resolve(row[1]), format, options);
                EventLog log = EventLog.read(FOLDER.resolve(row[2]), format, options)) {
            return Double.toString(Slpn.uemsc(net, log, options).getValue());
        } catch (InvalidInputException e) {
            return "input";
        } catch (LimitExceededException e) {
            return "limit";
        }
    }

    /** Calls the public method that is named after the option. */
    private void set(String name, String value) throws Exception {
        String own = name.replace("activity-column", "classifier").replace("max-memory", "max-memory-mb");
        String method = Arrays.stream(own.split("-"))
                .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
                .collect(Collectors.joining("", "with", ""));
        for (Object target : Arrays.asList(options, format)) {
            for (java.lang.reflect.Method candidate : target.getClass().getMethods()) {
                if (candidate.getName().equals(method)) {
                    Object argument = convert(value, candidate.getParameterTypes()[0]);
                    try {
                        Object changed = candidate.invoke(target, argument);
                        options = target == options ? (Options) changed : options;
                        format = target == format ? (ReadOptions) changed : format;
                        return;
                    } catch (java.lang.reflect.InvocationTargetException e) {
                        throw (Exception) e.getCause();
                    }
                }
            }
        }
        throw new IllegalArgumentException("there is no " + method);
    }

    private static Object convert(String value, Class<?> type) {
        if (type.isEnum()) {
            return Arrays.stream(type.getEnumConstants())
                    .filter(constant -> constant.toString().equalsIgnoreCase(value))
                    .findAny()
                    .orElseThrow(IllegalArgumentException::new);
        }
        switch (type.getSimpleName()) {
            case "int":
                return Integer.valueOf(value);
            case "long":
                return Long.valueOf(value);
            case "double":
                return Double.valueOf(value);
            case "boolean":
                return Boolean.valueOf(value);
            case "String[]":
                return new String[] {value};
            case "char":
                String character = value.replace("tab", "\t");
                if (character.length() != 1) {
                    throw new IllegalArgumentException("no character");
                }
                return character.charAt(0);
            default:
                return value;
        }
    }
}
