package dev.thence.cli.option;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The JSON-LD contexts that the user has on disk. */
public final class ContextOption {
    @Option(
            names = "--context",
            paramLabel = "URL=FILE",
            description = "Read the JSON-LD context with this address from a file. Repeatable.")
    private List<String> pairs = new ArrayList<>();

    /** The contexts by address. An address may have an equals sign of its own, so the last one counts. */
    public Map<String, byte[]> read() {
        Map<String, byte[]> contexts = new HashMap<>();
        for (String pair : pairs) {
            int split = pair.lastIndexOf('=');
            if (split < 1 || !Files.isRegularFile(Path.of(pair.substring(split + 1)))) {
                throw new InputException("--context takes URL=FILE, with a file that exists, and not " + pair);
            }
            contexts.put(
                    pair.substring(0, split),
                    StrictDecoder.read(Input.of(Path.of(pair.substring(split + 1))), null)
                            .getBytes(UTF_8));
        }
        return contexts;
    }
}
