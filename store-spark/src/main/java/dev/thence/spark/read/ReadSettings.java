package dev.thence.spark.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.io.parse.Syntax;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the files of a load or a delete are read. A null leaves the matter to each file.
 *
 * @param graph the graph for triples that name none
 * @param contexts JSON-LD contexts, by their addresses
 */
public record ReadSettings(
        @Nullable String graph,
        @Nullable Syntax syntax,
        @Nullable String base,
        @Nullable String encoding,
        Map<String, byte[]> contexts)
        implements Serializable {
    private static final List<String> NAMES = List.of("graph", "format", "base", "encoding");
    private static final String CONTEXT = "context ";

    /** Reads options that are named as those of the command are. The name of a context is {@code context URL}. */
    public static ReadSettings parse(Map<String, String> options) {
        Map<String, byte[]> contexts = new HashMap<>();
        options.forEach((name, value) -> {
            if (name.startsWith(CONTEXT)) {
                contexts.put(
                        name.substring(CONTEXT.length()),
                        StrictDecoder.read(Input.of(java.nio.file.Path.of(value)), null)
                                .getBytes(UTF_8));
            } else if (!NAMES.contains(name)) {
                throw new InputException(
                        "unknown option '" + name + "': use graph, format, base, encoding or context URL");
            }
        });
        Stream.of(options.get("graph"), options.get("base"))
                .filter(Objects::nonNull)
                .forEach(ReadOptions::absoluteIri);
        String format = options.get("format");
        return new ReadSettings(
                options.get("graph"),
                format == null ? null : Syntax.parse(format),
                options.get("base"),
                checkedEncoding(options.get("encoding")),
                contexts);
    }

    /** Throws if the JVM knows no encoding of this name. */
    public static @Nullable String checkedEncoding(@Nullable String name) {
        try {
            return name == null ? null : Charset.forName(name).name();
        } catch (IllegalArgumentException e) {
            throw new InputException("unknown encoding '" + name + "'", e);
        }
    }

    ReadOptions options(Split split) {
        return new ReadOptions()
                .graph(graph == null ? null : ReadOptions.absoluteIri(graph))
                .syntax(split.syntax() == null ? syntax : split.syntax())
                .base(base)
                .encoding(encoding == null ? null : Charset.forName(encoding))
                .localContexts()
                .contexts(url -> {
                    byte[] context = contexts.get(url);
                    if (context == null) {
                        throw new InputException("the JSON-LD context " + url
                                + " is remote, and is not fetched. Name its file with --context " + url + "=FILE");
                    }
                    return context;
                })
                // Every task that reads a part of the file, and a later delete of it, must make the same blank nodes.
                .repeatableBlankNodes(" " + split.edition() + " " + graph + " " + base);
    }
}
