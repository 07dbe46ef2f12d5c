package dev.thence.cli.option;

import dev.thence.cli.console.Terminal;
import dev.thence.io.parse.ReadOptions;
import dev.thence.request.MessageText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects what {@code check} says of the statements that it leaves out of its files: the first few of each file, and
 * how many more there are.
 */
public final class IllegalStatements implements ReadOptions.IllegalTerms {
    private static final int MAX_FOR_EACH_FILE = 10;

    private final Map<String, Long> counts = new LinkedHashMap<>();
    private final List<String> first = new ArrayList<>();

    @Override
    public void accept(String file, long line, String cause) {
        if (counts.merge(file, 1L, Long::sum) <= MAX_FOR_EACH_FILE) {
            first.add(file + (line > 0 ? ", line " + line : "") + ": " + cause + ". The statement is left out");
        }
    }

    public List<String> messages() {
        List<String> all = new ArrayList<>(first);
        counts.forEach((file, count) -> {
            if (count > MAX_FOR_EACH_FILE) {
                all.add(file + ": " + MessageText.count(count - MAX_FOR_EACH_FILE, "more statement")
                        + " left out. load --skip-invalid lists them all");
            }
        });
        return all.stream().map(Terminal::printable).toList();
    }
}
