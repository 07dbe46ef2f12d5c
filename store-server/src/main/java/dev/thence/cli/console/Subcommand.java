package dev.thence.cli.console;

import dev.thence.job.Job;
import dev.thence.sparql.budget.Budget;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.commons.io.function.IOFunction;
import picocli.CommandLine.ParentCommand;

/** A command, which gives its exit status. */
public abstract class Subcommand implements Callable<Integer> {
    /** The exit statuses for success, and for an answer of "no". */
    public static final int DONE = 0;

    public static final int NO = 1;

    /** The run of the program that a command is part of. */
    public interface Parent {
        Terminal terminal();

        Budget budget();
    }

    @ParentCommand
    private Parent parent;

    protected final Terminal terminal() {
        return parent.terminal();
    }

    /** It is cancelled by Ctrl-C. */
    protected final Budget budget() {
        return parent.budget();
    }

    /** The caller closes it. */
    protected final StoreHandle open(StoreLocation store, boolean create) {
        return StoreHandle.to(store, create, terminal(), budget());
    }

    /** Has a job done, wherever its store is open. */
    protected final int submit(StoreLocation store, Job job) throws IOException {
        return with(
                        store,
                        job.effect() == Job.Effect.FILLS,
                        handle -> handle.run(job, List.of(), terminal().out()))
                ? DONE
                : NO;
    }

    /** Works on a store. If the work fails, a store that was created for it is removed again. */
    protected final <T> T with(StoreLocation store, boolean create, IOFunction<StoreHandle, T> work)
            throws IOException {
        try (StoreHandle handle = open(store, create)) {
            try {
                return work.apply(handle);
            } catch (IOException | RuntimeException | Error e) {
                if (handle instanceof StoreHandle.Own own) {
                    own.sails().store().removeIfUnused();
                }
                throw e;
            }
        }
    }
}
