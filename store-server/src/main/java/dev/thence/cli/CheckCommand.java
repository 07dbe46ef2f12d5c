package dev.thence.cli;

import dev.thence.InputException;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.console.TempFolder;
import dev.thence.cli.option.IllegalStatements;
import dev.thence.cli.option.InputOptions;
import dev.thence.cli.option.SemanticsOptions;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import dev.thence.job.CheckJob;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.transfer.StoreLoader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description =
                "Report inconsistencies and likely mistakes. Changes nothing. Exits with 1 if the data is inconsistent.")
final class CheckCommand extends Subcommand {

    @Parameters(arity = "1..*", paramLabel = "PATH", description = "A store, or RDF files and folders.")
    private List<StoreLocation> places;

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            description = "SPARQL SELECT queries whose rows are findings too. Repeatable.")
    private List<Path> ruleFiles = new ArrayList<>();

    @Option(names = "--strict", description = "Exit with 1 on any finding too.")
    private boolean strict;

    @Option(names = "--format", paramLabel = "NAME", description = "text (default), json or turtle.")
    private CheckJob.Style style = CheckJob.Style.TEXT;

    @Mixin
    private SemanticsOptions meaning;

    @Mixin
    private InputOptions reading;

    @Override
    public Integer call() throws IOException {
        List<CheckJob.RuleFile> rules = ruleFiles.stream()
                .map(file -> new CheckJob.RuleFile(
                        String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", ""),
                        StrictDecoder.read(Input.of(file), null)))
                .toList();
        boolean ofFiles = places.stream().noneMatch(place -> place.isUrl() || StoreDirectory.isStore(place.folder()));
        String datatypes = meaning.checkedDatatypes();
        IllegalStatements illegal = new IllegalStatements();
        Supplier<CheckJob> job =
                () -> new CheckJob(meaning.regime, datatypes, rules, strict, style, ofFiles, illegal.messages());
        if (!ofFiles) {
            if (places.size() > 1) {
                throw new InputException("check takes either one store, or RDF files");
            }
            return submit(places.get(0), job.get());
        }
        try (TempFolder tempSpace = new TempFolder()) {
            Path folder = tempSpace.resolve("store");
            try (Store store = Store.create(folder);
                    Transaction transaction = store.begin(Isolation.EXCLUSIVE, budget())) {
                StoreLoader.load(
                        transaction,
                        InputOptions.inputs(
                                places.stream().map(StoreLocation::folder).toList(), terminal()),
                        reading.options(terminal()).reportIllegalTerms(illegal));
                transaction.commit();
            }
            return submit(new StoreLocation(folder.toString()), job.get());
        }
    }
}
