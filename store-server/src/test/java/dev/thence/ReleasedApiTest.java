package dev.thence;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.junit.jupiter.api.Test;

/**
 * Holds the public Java API to what has been released. {@code released-api.txt} has a line for each released type,
 * supertype and member, and only ever grows: at a release, replace it with {@code target/current-api.txt}.
 */
class ReleasedApiTest {
    private static final Set<String> PUBLIC =
            Set.of("dev.thence", "dev.thence.sail", "dev.thence.semantics", "dev.thence.shacl");

    @Test
    void everyReleasedSignatureIsStillThere() throws IOException {
        List<String> current = ArchitectureTest.PRODUCT.stream()
                .filter(type -> PUBLIC.contains(type.getPackageName()))
                .map(JavaClass::reflect)
                .filter(type -> isVisible(type, type.getModifiers()))
                .flatMap(ReleasedApiTest::signatures)
                .sorted()
                .toList();
        Files.write(Path.of("target/current-api.txt"), current);
        assertThat(current).containsAll(Files.readAllLines(Path.of("src/test/resources/dev/thence/released-api.txt")));
    }

    private static boolean isVisible(AnnotatedElement element, int modifiers) {
        return (Modifier.isPublic(modifiers) || (Modifier.isProtected(modifiers) && !isInFinalClass(element)))
                && !element.isAnnotationPresent(InternalUseOnly.class);
    }

    private static boolean isInFinalClass(AnnotatedElement element) {
        return element instanceof Member member
                && Modifier.isFinal(member.getDeclaringClass().getModifiers());
    }

    private static Stream<String> signatures(Class<?> type) {
        List<String> lines = new ArrayList<>(List.of(type.toGenericString()));
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .forEach(parent -> lines.add(type.getName() + " is a " + parent.getTypeName()));
        Stream.<Executable>concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(member -> isVisible(member, member.getModifiers()) && !member.isSynthetic())
                .map(Executable::toGenericString)
                .forEach(lines::add);
        Stream.of(type.getDeclaredFields())
                .filter(field -> isVisible(field, field.getModifiers()))
                .map(Field::toGenericString)
                .forEach(lines::add);
        // Whether a method takes a lock is no part of its signature.
        return lines.stream().map(line -> line.replace("synchronized ", ""));
    }
}
