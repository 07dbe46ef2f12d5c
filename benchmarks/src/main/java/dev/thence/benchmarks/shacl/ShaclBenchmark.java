package dev.thence.benchmarks.shacl;

import dev.thence.InputException;
import dev.thence.benchmarks.run.Measurement;
import dev.thence.benchmarks.workload.Workload;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceSail;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** Measures validation. Each part runs in a JVM of its own, and prints a table in Markdown. */
public final class ShaclBenchmark {
    private static final String SMALL_HEAP = "1g";

    private ShaclBenchmark() {}

    /**
     * Runs the parts whose names are wanted, and gives their tables.
     *
     * @param sets the folder with {@code index.tsv}
     */
    public static String run(Path sets, Path lubm, Path tempSpace, String heap, Pattern wanted) throws IOException {
        if (!Files.exists(sets.resolve("index.tsv"))) {
            throw new InputException(sets + " has no index.tsv");
        }
        StringBuilder tables = new StringBuilder();
        for (String part : Stream.of("validation", "commits", "large")
                .filter(wanted.asPredicate())
                .toList()) {
            Path folder = Files.createTempDirectory(tempSpace, part);
            Path table = folder.resolve("table.md");
            Path data = part.equals("large")
                    ? Workload.named("lubm-like-100", lubm, lubm, lubm, tempSpace)
                            .files()
                            .get(1)
                    : lubm;
            Process process = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-Xmx" + (part.equals("large") ? SMALL_HEAP : heap),
                            "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                            "-cp",
                            System.getProperty("java.class.path"),
                            ShaclBenchmark.class.getName(),
                            part,
                            sets.toString(),
                            data.toString(),
                            folder.toString())
                    .redirectOutput(table.toFile())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            try {
                if (process.onExit().join().exitValue() != 0) {
                    throw new IOException("the part '" + part + "' has failed");
                }
                tables.append(Files.readString(table)).append('\n');
            } finally {
                FileUtils.deleteDirectory(folder.toFile());
            }
        }
        return tables.toString();
    }

    public static void main(String[] args) throws IOException {
        Path sets = Path.of(args[1]);
        Path data = Path.of(args[2]);
        Path folder = Path.of(args[3]);
        switch (args[0]) {
            case "validation" -> WholeValidation.besideJena(sets, data, folder);
            case "commits" -> EnforcedCommits.besideShaclSail(sets, data, folder);
            default -> WholeValidation.large(sets, data, folder);
        }
        System.exit(0);
    }

    static Path schema(Path sets, int number) {
        return sets.resolve("lubm-travshacl/schema" + number + ".ttl");
    }

    static ThenceSail loaded(Path folder, List<Path> files) throws IOException {
        ThenceSail sail = new ThenceSail(Files.createTempDirectory(folder, "store"));
        try (ThenceConnection connection = sail.getConnection()) {
            connection.begin();
            connection.load(files);
            connection.commit();
        }
        return sail;
    }

    static void row(Object... cells) {
        System.out.println(Stream.of(cells)
                .map(cell -> cell instanceof Double number
                        ? Measurement.figure(number)
                        : cell instanceof Long count ? String.format(Locale.ROOT, "%,d", count) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    static void heading(String... names) {
        row((Object[]) names);
        System.out.println("|---|" + "--:|".repeat(names.length - 1));
    }
}
