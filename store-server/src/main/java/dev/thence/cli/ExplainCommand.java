package dev.thence.cli;

import dev.thence.Regime;
import dev.thence.request.Explanation;
import dev.thence.semantics.Inquiry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "explain", description = "Print a shortest proof of a triple. Exits with 1 if it does not hold.")
final class ExplainCommand extends Subcommand {
    private enum Style {
        TEXT,
        JSON,
        DOT
    }

    @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
    private Path folder;

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "'S P O'",
            description = "The triple in Turtle, with the store's prefixes.")
    private List<String> triple;

    @Option(names = "--all", description = "List every asserted triple and axiom that supports it.")
    private boolean all;

    @Option(names = "--format", paramLabel = "NAME", description = "text (default), json or dot.")
    private Style style = Style.TEXT;

    @Override
    public Integer call() throws IOException {
        return withStore(folder, Regime.RDFS, (sail, connection) -> {
            try (Inquiry inquiry = connection.inquire()) {
                Explanation explanation = new Explanation(inquiry, connection.prefixes(), String.join(" ", triple));
                switch (style) {
                    case TEXT -> explanation.writeText(all, terminal().text());
                    case JSON -> explanation.writeJson(all, terminal().out());
                    case DOT -> explanation.writeDot(all, terminal().text());
                }
                return explanation.holds() ? Thence.DONE : Thence.NO;
            }
        });
    }
}
