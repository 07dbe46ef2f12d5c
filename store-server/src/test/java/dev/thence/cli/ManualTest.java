package dev.thence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's {@code console} blocks as a reader would: page after page, on the same stores. */
class ManualTest {
    private static final List<String> PAGES = List.of(
            "README.md",
            "docs/tutorial.md",
            "docs/regimes.md",
            "docs/owl-rl.md",
            "docs/rules.md",
            "docs/recipes.md",
            "docs/sparql.md",
            "docs/search.md",
            "docs/geosparql.md",
            "docs/semantics.md",
            "docs/annotations.md",
            "docs/shacl.md",
            "docs/applications.md",
            "docs/feed.md");
    private static final Pattern BLOCK = Pattern.compile("(?s)```console\n(.*?)```");
    private static final Pattern COMMAND =
            Pattern.compile("(?s)\\$ \\./thence ((?:'[^']*'|[^'\n])*+)\n(.*?)(?=\\$ \\./thence|$(?!\n))");

    @Test
    void theExamplesPrintWhatThePagesShow(@TempDir Path folder) throws IOException {
        Run.thence("load", folder.resolve("data/orchard"), "../examples").ok();
        for (String page : PAGES) {
            List<MatchResult> commands = BLOCK.matcher(Files.readString(Path.of("..", page)))
                    .results()
                    .flatMap(block -> COMMAND.matcher(block.group(1)).results())
                    .toList();
            assertThat(commands).as(page).isNotEmpty();
            for (MatchResult command : commands) {
                Run run = Run.thence(Pattern.compile("'([^']*)'|\\S+")
                        .matcher(command.group(1))
                        .results()
                        .map(word -> word.group(1) == null ? word.group() : word.group(1))
                        .map(word -> word.startsWith("data/")
                                ? folder.resolve(word)
                                : word.startsWith("docs/") || word.startsWith("examples") ? "../" + word : word)
                        .toArray());
                assertThat(steady(run.out() + run.err()))
                        .as(page + ": " + command.group(1))
                        .isEqualTo(steady(command.group(2)));
            }
        }
    }

    private static String steady(String output) {
        return output.replaceAll(" in \\d+\\.\\d s|(?<=urn:thence:)[0-9a-f-]{36}", "");
    }

    @Test
    void everyLinkLeadsSomewhereAndNoExampleIsLeftOut() throws IOException {
        List<String> pages = Stream.concat(
                        Stream.of("README.md"),
                        Stream.of(new File("../docs").list())
                                .filter(name -> name.endsWith(".md"))
                                .map(name -> "docs/" + name))
                .toList();
        for (String name : pages) {
            Path page = Path.of("..", name);
            String text = Files.readString(page);
            assertThat(BLOCK.matcher(text).find()).as(name).isEqualTo(PAGES.contains(name));
            for (MatchResult link : Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]+))?\\)")
                    .matcher(text)
                    .results()
                    .toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).as(name).exists();
                if (link.group(2) != null) {
                    assertThat(Files.readAllLines(target).stream()
                                    .filter(line -> line.startsWith("#"))
                                    .map(line -> line.replaceAll("^#+ |[^\\w -]", "")
                                            .replace(' ', '-')
                                            .toLowerCase(Locale.ROOT)))
                            .as(name + " " + link.group())
                            .contains(link.group(2));
                }
            }
        }
    }
}
