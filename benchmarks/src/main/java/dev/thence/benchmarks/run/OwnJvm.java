package dev.thence.benchmarks.run;

import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A part of a benchmark that runs in a JVM of its own, with its own heap, and prints a table in Markdown. */
public final class OwnJvm {
    private OwnJvm() {}

    /** Runs a class, and gives its table. Its first argument is the part's name, and its last is a folder that lasts for the run. */
    public static String run(Class<?> main, String part, String heap, Path tempSpace, Object... arguments)
            throws IOException {
        Path folder = Files.createTempDirectory(tempSpace, part);
        Path table = folder.resolve("table.md");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName(),
                part));
        Stream.of(arguments).forEach(argument -> command.add(argument.toString()));
        command.add(folder.toString());
        try {
            Process process = new ProcessBuilder(command)
                    .redirectOutput(table.toFile())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException("the part '" + part + "' has failed");
            }
            return Files.readString(table) + "\n";
        } finally {
            FileUtils.deleteDirectory(folder.toFile());
        }
    }

    public static ThenceSail loaded(Path folder, List<Path> files) throws IOException {
        ThenceSail sail = new ThenceSail(Files.createTempDirectory(folder, "store"));
        try (ThenceConnection connection = sail.getConnection()) {
            connection.begin();
            connection.load(files);
            connection.commit();
        }
        return sail;
    }

    public static void row(Object... cells) {
        System.out.println(Stream.of(cells)
                .map(cell -> cell instanceof Double number
                        ? Measurement.figure(number)
                        : cell instanceof Long count ? String.format(Locale.ROOT, "%,d", count) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    public static void heading(String... names) {
        row((Object[]) names);
        System.out.println("|---|" + "--:|".repeat(names.length - 1));
    }
}
