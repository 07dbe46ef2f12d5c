package dev.thence.io.parse;

import dev.thence.InputException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Something to read: a name for messages, the base IRI that it has by default, and its bytes.
 *
 * @param found whether it was found in a folder, and not named. It may then be something other than RDF
 */
public record Input(String name, String base, Input.Opener opener, boolean found) {
    private static final Set<String> ARCHIVES = Set.of("zip", "tar", "tgz", "tbz", "tbz2", "txz", "tzst");

    public Input(String name, String base, Opener opener) {
        this(name, base, opener, false);
    }

    /** The inputs that paths name. See {@link #files}. */
    public static List<Input> all(List<Path> paths, Consumer<String> warnings) {
        Set<Path> named = new HashSet<>(paths);
        return files(paths, warnings).stream()
                .map(file -> new Input(file.toString(), of(file).base, of(file).opener, !named.contains(file)))
                .toList();
    }
    /** Opens the bytes. */
    @FunctionalInterface
    public interface Opener {
        InputStream open() throws IOException;
    }

    public static Input of(Path file) {
        return new Input(
                file.toString(),
                file.toAbsolutePath().normalize().toUri().toString(),
                () -> new FileInputStream(file.toFile()));
    }

    /** The files that paths name. Of a folder these are, at any depth, the visible files with an RDF extension. */
    public static List<Path> files(List<Path> paths, Consumer<String> warnings) {
        List<Path> files = new ArrayList<>();
        for (Path path : paths) {
            if (!Files.exists(path)) {
                throw new InputException(path + ": no such file or folder");
            }
            files.addAll(Files.isDirectory(path) ? inFolder(path, warnings) : List.of(path));
        }
        return files;
    }

    private static List<Path> inFolder(Path folder, Consumer<String> warnings) {
        try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            List<Path> visible = all.filter(file -> Files.isRegularFile(file)
                            && !isHidden(folder.relativize(file).toString()))
                    .sorted()
                    .map(folder::relativize)
                    .toList();
            return dataIn(folder.toString(), visible, warnings).stream()
                    .map(folder::resolve)
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(folder + ": cannot be listed: " + e.getMessage(), e);
        }
    }

    /** Those of a folder's files that have an RDF extension. Each file's text is its path within the folder. */
    public static <F> List<F> dataIn(String folder, List<F> files, Consumer<String> warnings) {
        Map<Boolean, List<F>> byUse =
                files.stream().collect(Collectors.partitioningBy(file -> isData(file.toString())));
        List<F> data = byUse.getOrDefault(true, List.of());
        List<F> others = byUse.getOrDefault(false, List.of());
        if (data.isEmpty()) {
            throw new InputException(
                    folder + ": no file in this folder has an RDF extension. Name the files themselves");
        }
        if (!others.isEmpty()) {
            warnings.accept(folder + ": left out " + others.size() + (others.size() == 1 ? " file" : " files")
                    + " with no RDF extension, such as " + others.get(0));
        }
        return data;
    }

    public static boolean isHidden(String relativePath) {
        return Pattern.compile("(^|[/\\\\])(\\.|__MACOSX)")
                .matcher(relativePath)
                .find();
    }

    public static boolean isData(String name) {
        return Syntax.ofFile(name).isPresent() || ARCHIVES.contains(Syntax.extension(name));
    }
}
