package dev.thence.cli;

import dev.thence.InputException;
import dev.thence.journal.Folder;
import dev.thence.load.Input;
import dev.thence.load.Loader;
import dev.thence.load.Text;
import dev.thence.request.CheckReport;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Finding;
import dev.thence.semantics.Inquiry;
import dev.thence.semantics.UserRule;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description =
                "Report inconsistencies and likely mistakes. Changes nothing. Exits with 1 if the data is inconsistent.")
final class CheckCommand extends Subcommand {
    private enum Style {
        TEXT,
        JSON,
        TURTLE
    }

    @Parameters(arity = "1..*", paramLabel = "PATH", description = "A store, or RDF files and folders.")
    private List<Path> paths;

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            description = "SPARQL SELECT queries whose rows are findings too. Repeatable.")
    private List<Path> ruleFiles = new ArrayList<>();

    @Option(names = "--strict", description = "Exit with 1 on any finding too.")
    private boolean strict;

    @Option(names = "--format", paramLabel = "NAME", description = "text (default), json or turtle.")
    private Style style = Style.TEXT;

    @Mixin
    private Meaning meaning;

    @Mixin
    private Reading reading;

    @Override
    public Integer call() throws IOException {
        List<UserRule> rules = ruleFiles.stream()
                .flatMap(file -> UserRule.split(
                        String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", ""),
                        Text.read(Input.of(file), null))
                        .stream())
                .toList();
        Datatypes datatypes = meaning.datatypes();
        if (paths.stream().anyMatch(Folder::isStore)) {
            if (paths.size() > 1) {
                throw new InputException("check takes either one store, or RDF files");
            }
            return check(paths.get(0), datatypes, rules, false);
        }
        Path scratch = Files.createTempDirectory("thence");
        try {
            try (Store store = Store.create(scratch);
                    Transaction transaction = store.begin(Isolation.EXCLUSIVE)) {
                Loader.load(transaction, Reading.inputs(paths, terminal()), reading.options(terminal()));
                transaction.commit();
            }
            return check(scratch, datatypes, rules, true);
        } finally {
            FileUtils.deleteQuietly(scratch.toFile());
        }
    }

    private int check(Path store, Datatypes datatypes, List<UserRule> rules, boolean ofFiles) throws IOException {
        return withStore(store, meaning.regime, (sail, connection) -> {
            try (Inquiry inquiry = connection.inquire()) {
                CheckReport report = new CheckReport(inquiry, connection.prefixes(), meaning.regime, datatypes, rules);
                switch (style) {
                    case TEXT -> report.writeText(terminal().text(), ofFiles);
                    case JSON -> report.writeJson(terminal().out());
                    case TURTLE -> report.writeTurtle(terminal().text());
                }
                boolean findings = report.count(Finding.Severity.FINDING) + report.count(Finding.Severity.UNTYPED) > 0;
                return report.count(Finding.Severity.INCONSISTENCY) > 0 || (strict && findings)
                        ? Thence.NO
                        : Thence.DONE;
            }
        });
    }
}
