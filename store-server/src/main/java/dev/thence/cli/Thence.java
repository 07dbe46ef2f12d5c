package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.cli.application.ChangesCommand;
import dev.thence.cli.application.McpCommand;
import dev.thence.cli.application.QueriesCommand;
import dev.thence.cli.application.SchemaCommand;
import dev.thence.cli.application.UsersCommand;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.console.Terminal;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.Syntax;
import dev.thence.io.write.Format;
import dev.thence.request.ClassifiedFailure;
import dev.thence.request.ReleaseVersion;
import dev.thence.sparql.budget.Budget;
import dev.thence.storage.RunFile;
import dev.thence.storage.file.Manifest;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.logging.LogManager;
import javax.xml.datatype.DatatypeFactory;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The entry point: picks a command, and turns its failure into a message and an exit status. */
@Command(
        name = "thence",
        addMethodSubcommands = false,
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Thence.Version.class,
        sortOptions = false,
        usageHelpAutoWidth = true,
        description = "A SPARQL triple store that infers by RDFS, OWL 2 RL and your own rules.",
        synopsisSubcommandLabel = "COMMAND")
public final class Thence implements Subcommand.Parent {
    static final int BAD_INPUT = 2;
    static final int FAILED = 3;

    /** Deep enough for any query within the limits. */
    private static final long STACK_BYTES = 64L << 20;

    private static final List<Class<? extends Subcommand>> COMMANDS = List.of(
            LoadCommand.class,
            QueryCommand.class,
            UpdateCommand.class,
            DumpCommand.class,
            ServeCommand.class,
            EntailsCommand.class,
            ExplainCommand.class,
            CheckCommand.class,
            MaintainCommand.class,
            RulesCommand.class,
            ValidateCommand.class,
            ShapesCommand.class,
            SettingsCommand.class,
            PrefixesCommand.class,
            QueriesCommand.class,
            SchemaCommand.class,
            ChangesCommand.class,
            UsersCommand.class,
            McpCommand.class,
            StatsCommand.class,
            VerifyCommand.class,
            BackupCommand.class,
            CompactCommand.class,
            DetachCommand.class,
            Completion.class,
            Help.class);

    private final Terminal terminal;
    private final Budget budget = Budget.unlimited();

    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show a stack trace with an error.")
    private boolean debug;

    Thence(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Terminal terminal() {
        return terminal;
    }

    @Override
    public Budget budget() {
        return budget;
    }

    public static void main(String[] args) {
        // Without these, picocli loads JDBC and looks for Groovy before each command.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
        Thread preloading = new Thread(Thence::preload, "thence-preload");
        preloading.setDaemon(true);
        preloading.start();
        Thence thence = new Thence(Terminal.ofProcess());
        CountDownLatch ended = new CountDownLatch(1);
        // A server has its own way to stop.
        if (args.length > 0 && !List.of(args).contains("serve")) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> thence.interrupt(ended)));
        }
        Runnable command = () -> {
            int status = thence.execute(args);
            ended.countDown();
            System.exit(status);
        };
        new Thread(null, command, "thence", STACK_BYTES).start();
    }

    /** Gives a command that is still at work a moment to stop, and to say what became of it. */
    private void interrupt(CountDownLatch ended) {
        budget.cancel("interrupted. Nothing was changed");
        if (!Uninterruptibles.awaitUninterruptibly(ended, Duration.ofSeconds(2))) {
            terminal.err().println("\nthence: interrupted. A write is in the store whole or not at all");
        }
    }

    /** Does on another core, while the arguments are parsed, what nearly every command needs next. */
    @SuppressWarnings("ReturnValueIgnored")
    private static void preload() {
        // Libraries that log this way repeat what the errors say.
        LogManager.getLogManager().reset();
        RunFile.preload();
        // RDF4J's first value asks for both of these. Its own classes are left alone, as they initialise one another.
        UUID.randomUUID();
        DatatypeFactory.newDefaultInstance();
    }

    /** Runs one command and gives its exit status. */
    public static int run(Terminal terminal, String... args) {
        return new Thence(terminal).execute(args);
    }

    private int execute(String... args) {
        CommandLine commands = withCommands(new CommandLine(this), args)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(terminal.out(), true, UTF_8))
                .setErr(new PrintWriter(terminal.err(), true, UTF_8))
                .registerConverter(StoreLocation.class, StoreLocation::new)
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
                .setExecutionExceptionHandler((failure, command, parsed) -> report(failure));
        try {
            int status = commands.execute(args);
            terminal.out().flush();
            return status;
        } catch (IOException | Error e) {
            return report(e);
        }
    }

    /** Describing every command takes longer than a small query, so one that is named first is described alone. */
    static CommandLine withCommands(CommandLine root, String... args) {
        List<Class<? extends Subcommand>> named = COMMANDS.stream()
                .filter(command -> args.length > 0 && command.getSimpleName().equalsIgnoreCase(args[0] + "Command"))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(root::addSubcommand);
        return root;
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
        ClassifiedFailure problem = ClassifiedFailure.of(failure);
        if (problem.message().endsWith("Broken pipe")) {
            return Subcommand.DONE; // The reader, such as head, has had enough.
        }
        terminal.err().println("thence: " + Terminal.printable(problem.message()));
        if (debug) {
            failure.printStackTrace(terminal.err());
        }
        return problem.kind() == ClassifiedFailure.Kind.BAD_INPUT || problem.kind() == ClassifiedFailure.Kind.FORBIDDEN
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

    @Command(name = "help", description = "Show the help of a command.")
    static final class Help extends Subcommand {
        @CommandLine.Spec
        private CommandLine.Model.CommandSpec spec;

        @Parameters(arity = "0..1", paramLabel = "COMMAND")
        private @Nullable String name;

        @Override
        public Integer call() {
            CommandLine root = spec.root().commandLine();
            CommandLine command = name == null ? root : root.getSubcommands().get(name);
            if (command == null) {
                throw new InputException("there is no command '" + name + "'. 'thence help' lists them");
            }
            command.usage(root.getOut());
            return DONE;
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Thence " + ReleaseVersion.VERSION + ", store format " + Manifest.FORMAT_VERSION};
        }
    }
}
