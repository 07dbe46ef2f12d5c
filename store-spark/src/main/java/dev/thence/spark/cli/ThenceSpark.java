package dev.thence.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.spark.SparkDataset;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The entry point: picks a command, starts Spark for it, and turns its failure into a message and an exit status. */
@Command(
        name = "thence-spark",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = ThenceSpark.Version.class,
        sortOptions = false,
        usageHelpAutoWidth = true,
        description = "Keeps the RDFS closure of a data set on Apache Spark, and answers SPARQL on it.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = CommandLine.HelpCommand.class)
public final class ThenceSpark {
    private static final int DONE = 0;
    private static final int NO = 1;
    private static final int BAD_INPUT = 2;
    private static final int FAILED = 3;

    /** Deep enough for Spark's plans of long queries. */
    private static final long STACK_BYTES = 64L << 20;

    static final String DATASET = "The data set: a folder, or a URL such as s3a://bucket/folder.";
    private static final String PATHS = "Files or folders, as paths or URLs that every executor can read.";

    private final OutputStream out;
    private final PrintStream err;
    private final SessionOptions.Starter starter;

    @Mixin
    private SessionOptions session;

    @Option(
            names = "--debug",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show Spark's log, and a stack trace with an error.")
    private boolean debug;

    private ThenceSpark(OutputStream out, PrintStream err, SessionOptions.Starter starter) {
        this.out = out;
        this.err = err;
        this.starter = starter;
    }

    public static void main(String[] args) {
        OutputStream out = new FileOutputStream(FileDescriptor.out);
        PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
        int[] status = {FAILED};
        Thread command = new Thread(
                null,
                () -> status[0] = new ThenceSpark(out, err, SessionOptions::start).execute(args),
                "thence",
                STACK_BYTES);
        command.start();
        Uninterruptibles.joinUninterruptibly(command);
        System.exit(status[0]);
    }

    /** Runs one command in a session that is open already, and gives its exit status. */
    static int run(SparkSession spark, OutputStream out, PrintStream err, String... args) {
        return new ThenceSpark(out, err, (options, debug) -> spark).execute(args);
    }

    private int execute(String... args) {
        return new CommandLine(this)
                .setExpandAtFiles(false)
                .setOut(new PrintWriter(out, true, UTF_8))
                .setErr(new PrintWriter(err, true, UTF_8))
                .setParameterExceptionHandler((failure, given) -> {
                    err.println("thence-spark: " + failure.getMessage());
                    err.println(
                            "See '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                    return BAD_INPUT;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (String.valueOf(failure.getMessage()).endsWith("Broken pipe")) {
                        return DONE; // The reader, such as head, has had enough.
                    }
                    err.println(
                            "thence-spark: " + printable(requireNonNullElse(failure.getMessage(), failure.toString())));
                    if (debug) {
                        failure.printStackTrace(err);
                    }
                    return failure instanceof InputException ? BAD_INPUT : FAILED;
                })
                .execute(args);
    }

    /** A message may quote a file, whose control characters must not reach the terminal. */
    private static String printable(String message) {
        return message.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "\uFFFD");
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void print(String format, Object... arguments) {
        try {
            out.write((printable(String.format(Locale.ROOT, format, arguments)) + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw new StoreException("cannot write the output: " + e.getMessage(), e);
        }
    }

    private SparkDataset open(String location) {
        return new SparkDataset(starter.start(session, debug), location);
    }

    @Command(
            name = "load",
            description = "Load RDF files into a data set, in one commit. Creates the data set if needed.")
    int load(
            @Parameters(paramLabel = "DATASET", description = DATASET) String dataset,
            @Parameters(paramLabel = "PATH", arity = "1..*", description = PATHS) List<String> paths,
            @Mixin FileOptions options) {
        return report(open(dataset).load(paths, options.asMap()), "added");
    }

    @Command(name = "delete", description = "Remove the triples that RDF files have from a data set, in one commit.")
    int delete(
            @Parameters(paramLabel = "DATASET", description = DATASET) String dataset,
            @Parameters(paramLabel = "PATH", arity = "1..*", description = PATHS) List<String> paths,
            @Mixin FileOptions options) {
        return report(open(dataset).delete(paths, options.asMap()), "deleted");
    }

    private int report(SparkDataset.Change change, String verb) {
        change.warnings().forEach(warning -> err.println("warning: " + printable(warning)));
        print(
                "Read %,d statement%s, and %s %,d.",
                change.statements(), change.statements() == 1 ? "" : "s", verb, change.changed());
        return DONE;
    }

    @Command(name = "query", description = "Run a SPARQL query.")
    int query(@Mixin QueryOptions options) {
        String text = options.text();
        if (options.output == null) {
            open(options.dataset).write(text, options.asMap(), out);
        } else {
            open(options.dataset).writeFiles(text, options.asMap(), options.output);
        }
        return DONE;
    }

    @Command(name = "store", description = "Write a data set and its closure as an ordinary store.")
    int store(
            @Parameters(paramLabel = "DATASET", description = DATASET) String dataset,
            @Parameters(paramLabel = "STORE", description = "A new or empty folder that every executor can write to.")
                    String store) {
        open(dataset).store(store);
        print("Wrote the store %s.", store);
        return DONE;
    }

    @Command(name = "stats", description = "Count a data set's triples, graphs, terms and bytes.")
    int stats(@Parameters(paramLabel = "DATASET", description = DATASET) String dataset) {
        open(dataset).stats().forEach((name, number) -> print("%-16s%12d", name, number));
        return DONE;
    }

    @Command(name = "verify", description = "Check a data set's terms, and its counts against a recount.")
    int verify(@Parameters(paramLabel = "DATASET", description = DATASET) String dataset) {
        List<String> faults = open(dataset).verify();
        print("%s", faults.isEmpty() ? "The data set is sound." : String.join("\n", faults));
        return faults.isEmpty() ? DONE : NO;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "Thence "
                        + requireNonNullElse(ThenceSpark.class.getPackage().getImplementationVersion(), "(unpackaged)")
                        + ", on Spark " + org.apache.spark.SparkBuildInfo.spark_version()
            };
        }
    }
}
