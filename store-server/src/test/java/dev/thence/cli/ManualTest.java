package dev.thence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the manual's {@code console} blocks, in order, and compares what they print. */
class ManualTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```console\n(.*?)```");
    private static final Pattern COMMAND =
            Pattern.compile("(?s)\\$ \\./thence ((?:'[^']*'|[^'\n])*+)\n(.*?)(?=\\$ \\./thence|$(?!\n))");

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/regimes.md", "docs/semantics.md", "docs/search.md"})
    void theExamplesPrintWhatThePageShows(String page, @TempDir Path store) throws IOException {
        List<MatchResult> commands = BLOCK.matcher(Files.readString(Path.of("..", page)))
                .results()
                .flatMap(block -> COMMAND.matcher(block.group(1)).results())
                .toList();
        assertThat(commands).isNotEmpty();
        Run.thence("load", store, "../examples").ok();
        for (MatchResult command : commands) {
            Object[] args = Pattern.compile("'([^']*)'|\\S+")
                    .matcher(command.group(1))
                    .results()
                    .map(word -> word.group(1) == null ? word.group() : word.group(1))
                    .map(word -> word.equals("data/orchard")
                            ? store
                            : word.startsWith("docs/") || word.startsWith("examples") ? "../" + word : word)
                    .toArray();
            Run run = Run.thence(args);
            assertThat(run.out() + run.err()).as(command.group(1)).isEqualTo(command.group(2));
        }
    }
}
