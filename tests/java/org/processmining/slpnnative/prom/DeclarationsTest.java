package org.processmining.slpnnative.prom;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.lang.annotation.Retention;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;
import org.processmining.slpnnative.Fixtures;

/** Every type, supertype and member that we declare is in ProM's real jars, in the same shape. */
public class DeclarationsTest {
    private static final int KIND = Modifier.INTERFACE | Modifier.STATIC | Modifier.PUBLIC;

    @Test
    public void ourDeclarationsMatchProM() throws Exception {
        Fixtures.promLib();
        Path root = Paths.get(System.getProperty("slpn.declarations"));
        try (URLClassLoader ours = new URLClassLoader(new URL[] {root.toUri().toURL()}, null);
                Stream<Path> files = Files.walk(root)) {
            List<Path> classes =
                    files.filter(file -> file.toString().endsWith(".class")).collect(Collectors.toList());
            assertTrue(classes.size() > 25);
            for (Path file : classes) {
                String name = root.relativize(file)
                        .toString()
                        .replace(File.separatorChar, '.')
                        .replaceAll("\\.class$", "");

                Class<?> real = Class.forName(name, false, getClass().getClassLoader());
                assertNotEquals(root, Fixtures.locationOf(real));
                compare(Class.forName(name, false, ours), real);
            }
        }
    }

    private static void compare(Class<?> ours, Class<?> real) throws ReflectiveOperationException {
        String name = ours.getName();
        assertEquals(name, real.getModifiers() & KIND, ours.getModifiers() & KIND);
        assertEquals(name, real.getTypeParameters().length, ours.getTypeParameters().length);
        assertEquals(name, real.getAnnotation(Retention.class), ours.getAnnotation(Retention.class));
        List<Class<?>> parents = new ArrayList<>(Arrays.asList(ours.getInterfaces()));
        parents.add(ours.isInterface() ? Object.class : ours.getSuperclass());
        for (Class<?> parent : parents) {
            assertTrue(
                    name,
                    Class.forName(parent.getName(), false, real.getClassLoader())
                            .isAssignableFrom(real));
        }
        for (Field field : ours.getFields()) {
            Field own = real.getField(field.getName());
            assertEquals(
                    name,
                    own.getModifiers() + own.getType().getName(),
                    field.getModifiers() + field.getType().getName());
        }
        if (ours.isInterface()) {
            compareMethods(ours, real);
            return;
        }
        // Listing a class's methods would need every ProM package that any of them mentions, so ours are linked one by
        // one.
        for (Method method : ours.getDeclaredMethods()) {
            if (Modifier.isNative(method.getModifiers())) {
                String type = MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                        .toMethodDescriptorString();
                MethodType realType = MethodType.fromMethodDescriptorString(type, real.getClassLoader());
                if (Modifier.isStatic(method.getModifiers())) {
                    MethodHandles.lookup().findStatic(real, method.getName(), realType);
                } else {
                    MethodHandles.lookup().findVirtual(real, method.getName(), realType);
                }
            }
        }
    }

    private static void compareMethods(Class<?> ours, Class<?> real) {
        Set<String> declared = Arrays.stream(ours.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .map(DeclarationsTest::shape)
                .collect(Collectors.toSet());
        if (ours.isAnnotation()) {
            Arrays.stream(real.getDeclaredMethods())
                    .filter(method -> method.getDefaultValue() == null)
                    .forEach(required -> assertTrue(shape(required), declared.contains(shape(required))));
        }
        declared.removeAll(
                Arrays.stream(real.getMethods()).map(DeclarationsTest::shape).collect(Collectors.toSet()));
        assertEquals(ours.getName(), Collections.emptySet(), declared);
    }

    private static String shape(Method method) {
        return (method.getModifiers() & KIND) + " " + method.getGenericReturnType() + " " + method.getName()
                + Arrays.toString(method.getGenericParameterTypes()) + Arrays.toString(method.getExceptionTypes())
                + Arrays.deepToString(new Object[] {method.getDefaultValue()});
    }
}
