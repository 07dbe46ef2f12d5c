package dev.thence.benchmarks.shacl;

import dev.thence.InputException;
import dev.thence.benchmarks.run.OwnJvm;
import dev.thence.benchmarks.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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

            Path data = part.equals("large")
                    ? Workload.named("lubm-like-100", lubm, lubm, lubm, tempSpace)
                            .files()
                            .get(1)
                    : lubm;
            tables.append(OwnJvm.run(
                    ShaclBenchmark.class, part, part.equals("large") ? SMALL_HEAP : heap, tempSpace, sets, data));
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
}
