package dev.thence.benchmarks.workload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A data set, its queries by name, and the names of the further steps that a {@code Worker} takes on it. */
public record Workload(String name, List<Path> files, Map<String, String> queries, List<String> steps) {
    public static final String SORT = "sort all";
    public static final String CLIENTS = "16 clients";
    public static final String PROCESS = "whole process";
    public static final String SEARCH = "text search";
    public static final String REASONING = "reasoning";

    private static final List<String> WRITES = List.of(
            "insert 1",
            "delete 1",
            "insert 1000",
            "delete 1000",
            "insert 100000",
            "delete 100000",
            "add schema",
            "remove schema",
            "drop graph",
            SORT,
            PROCESS);

    /** Whether its queries need inference. The others are asked under {@code simple} alone. */
    public boolean infers() {
        return !name.equals("bsbm") && !name.startsWith("shop") && !name.startsWith("readings");
    }

    private static Workload bsbm(Path folder, Path tempSpace) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InputException(folder + " is missing. Name its folder with --bsbm, or use shop-10");
        }
        Map<String, String> queries = new LinkedHashMap<>();
        for (String set : List.of("explore", "bi", "sparqloscope")) {
            queriesIn(folder.resolve(set)).forEach((name, query) -> queries.put(set + "/" + name, query));
        }
        return new Workload(
                "bsbm",
                List.of(Generators.write(
                        tempSpace.resolve("bsbm.nt.gz"), out -> out.copy(folder.resolve("bsbm5k.nt.xz")))),
                queries,
                List.of(CLIENTS));
    }

    private static Workload ontology(String name, Path file, List<String> steps) {
        if (!Files.exists(file)) {
            throw new InputException(file + " is missing. Name its folder with --obo");
        }
        return new Workload(name, List.of(file), Map.of(), steps);
    }

    /** A workload by its name. The folders {@code lubm}, {@code bsbm} and {@code obo} hold the official files, and need not exist. */
    public static Workload named(String name, Path lubm, Path bsbm, Path obo, Path tempSpace) throws IOException {
        if (name.matches("shop-\\d+")) {
            Path file = Generators.write(
                    tempSpace.resolve(name + ".nt.gz"),
                    out -> out.shop(Integer.parseInt(name.substring("shop-".length()))));
            return new Workload(name, List.of(file), bundled("shop.rq"), List.of());
        }
        if (name.matches("readings-\\d+")) {
            Path file = Generators.write(
                    tempSpace.resolve(name + ".nt.gz"),
                    out -> out.readings(Integer.parseInt(name.substring("readings-".length()))));
            return new Workload(name, List.of(file), bundled("readings.rq"), List.of());
        }
        Map<String, String> queries = new LinkedHashMap<>();
        if (name.startsWith("lubm")) {
            if (Files.isDirectory(lubm)) {
                queries.putAll(queriesIn(lubm.resolve("queries")));
            }
            queries.putAll(bundled("university.rq"));
        }
        if (name.matches("lubm-like-\\d+")) {
            Path schema = Files.writeString(tempSpace.resolve("university.ttl"), resource("university.ttl"));
            return new Workload(
                    name,
                    List.of(
                            schema,
                            Generators.write(
                                    tempSpace.resolve(name + ".nt.gz"),
                                    out -> out.universities(Integer.parseInt(name.substring("lubm-like-".length()))))),
                    queries,
                    WRITES);
        }
        if (name.matches("lubm\\d+")) {
            if (!Files.exists(lubm.resolve(name + ".nt.gz"))) {
                throw new InputException(lubm.resolve(name + ".nt.gz")
                        + " is missing. Name its folder with --lubm, or use lubm-like-10");
            }
            return new Workload(
                    name, List.of(lubm.resolve("univ-bench.owl"), lubm.resolve(name + ".nt.gz")), queries, WRITES);
        }
        return switch (name) {
            case "bsbm" -> bsbm(bsbm, tempSpace);
            case "emapa" -> ontology(name, obo.resolve("emapa.ttl.xz"), List.of());
            case "pato" -> ontology(name, obo.resolve("pato.owl.xz"), List.of(REASONING));
            case "taxonomy" ->
                new Workload(
                        name,
                        List.of(Generators.write(tempSpace.resolve("taxonomy.nt.gz"), Generators::taxonomy)),
                        bundled("taxonomy.rq"),
                        List.of("move leaf"));
            case "graphs" ->
                new Workload(
                        name,
                        List.of(Generators.write(tempSpace.resolve("graphs.nq.gz"), Generators::graphs)),
                        bundled("graphs.rq"),
                        List.of("drop small graph"));
            case "labels" ->
                new Workload(
                        name,
                        List.of(Generators.write(tempSpace.resolve("labels.nt.gz"), Generators::labels)),
                        Map.of(),
                        List.of(SEARCH));
            default -> throw new InputException("unknown data set '" + name + "'");
        };
    }

    public static Map<String, String> queriesIn(Path folder) throws IOException {
        Map<String, String> queries = new TreeMap<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.rq")) {
            for (Path file : files) {
                queries.put(file.getFileName().toString().replace(".rq", ""), StrictDecoder.read(Input.of(file), null));
            }
        }
        return queries;
    }

    /** A bundled file has a prologue, and then each query after a comment with its name. */
    private static Map<String, String> bundled(String file) throws IOException {
        List<String> parts = List.of(resource(file).split("(?m)^# ", -1));
        Map<String, String> queries = new LinkedHashMap<>();
        parts.subList(1, parts.size())
                .forEach(part -> queries.put(
                        part.substring(0, part.indexOf('\n')), parts.get(0) + part.substring(part.indexOf('\n'))));
        return queries;
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Workload.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
