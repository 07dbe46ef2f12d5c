package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.journal.Manifest;
import dev.thence.load.ReadOptions;
import dev.thence.load.Syntax;
import dev.thence.request.Format;
import dev.thence.request.Problem;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.function.Function;
import java.util.logging.LogManager;
import org.eclipse.rdf4j.model.IRI;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point: picks a command, and turns its failure into a message and an exit status. */
@Command(
        name = "thence",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Thence.Version.class,
        sortOptions = false,
        usageHelpAutoWidth = true,
        description = "A SPARQL triple store with simple, RDF and RDFS entailment.",
        subcommands = {
            LoadCommand.class,
            QueryCommand.class,
            UpdateCommand.class,
            DumpCommand.class,
            ServeCommand.class,
            EntailsCommand.class,
            ExplainCommand.class,
            CheckCommand.class,
            StatsCommand.class,
            VerifyCommand.class,
            BackupCommand.class,
            CompactCommand.class,
            DetachCommand.class,
            Thence.Completion.class
        })
public final class Thence {
    static final int DONE = 0;
    static final int NO = 1;
    static final int BAD_INPUT = 2;
    static final int FAILED = 3;

    /** Deep enough for any query within the limits. */
    private static final long STACK_BYTES = 64L << 20;

    final Terminal terminal;

    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show a stack trace with an error.")
    private boolean debug;

    Thence(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] args) {
        // Libraries that log this way repeat what the errors say.
        LogManager.getLogManager().reset();
        new Thread(null, () -> System.exit(run(Terminal.ofProcess(), args)), "thence", STACK_BYTES).start();
    }

    /** Runs one command and gives its exit status. */
    public static int run(Terminal terminal, String... args) {
        Thence thence = new Thence(terminal);
        CommandLine commands = new CommandLine(thence)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(terminal.out(), true, UTF_8))
                .setErr(new PrintWriter(terminal.err(), true, UTF_8))
                .registerConverter(Regime.class, checked(Regime::parse))
                .registerConverter(Format.class, checked(Format::parse))
                .registerConverter(Syntax.class, checked(Syntax::parse))
                .registerConverter(IRI.class, checked(ReadOptions::absoluteIri))
                .setParameterExceptionHandler((failure, given) -> {
                    terminal.err().println("thence: " + failure.getMessage());
                    CommandLine.UnmatchedArgumentException.printSuggestions(
                            failure, failure.getCommandLine().getErr());
                    terminal.err()
                            .println("See '"
                                    + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                    return BAD_INPUT;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> thence.report(failure));
        try {
            int status = commands.execute(args);
            terminal.out().flush();
            return status;
        } catch (IOException | Error e) {
            return thence.report(e);
        }
    }

    private static <T> CommandLine.ITypeConverter<T> checked(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (InputException e) {
                throw new CommandLine.TypeConversionException(e.getMessage());
            }
        };
    }

    private int report(Throwable failure) {
        Problem problem = Problem.of(failure);
        if (problem.message().endsWith("Broken pipe")) {
            return DONE; // The reader, such as head, has had enough.
        }
        terminal.err().println("thence: " + Terminal.printable(problem.message()));
        if (debug) {
            failure.printStackTrace(terminal.err());
        }
        return problem.kind() == Problem.Kind.BAD_INPUT || problem.kind() == Problem.Kind.FORBIDDEN
                ? BAD_INPUT
                : FAILED;
    }

    @Command(name = "completion", description = "Print a completion script for bash and zsh.")
    static final class Completion extends Subcommand {
        @CommandLine.Spec
        private CommandLine.Model.CommandSpec spec;

        @Override
        public Integer call() throws IOException {
            terminal().print(AutoComplete.bash("thence", spec.root().commandLine()));
            return DONE;
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "Thence "
                        + Objects.requireNonNullElse(
                                Thence.class.getPackage().getImplementationVersion(), "(development build)")
                        + ", store format " + Manifest.FORMAT_VERSION
            };
        }
    }
}
