package dev.thence.cli;

import dev.thence.cli.console.StoreHandle;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Terminal;
import dev.thence.job.Job;
import dev.thence.sparql.budget.Budget;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.commons.io.function.IOFunction;
import picocli.CommandLine.ParentCommand;

/** A command, which gives its exit status. */
abstract class Subcommand implements Callable<Integer> {
    @ParentCommand
    private Thence parent;

    final Terminal terminal() {
        return parent.terminal;
    }

    /** It is cancelled by Ctrl-C. */
    final Budget budget() {
        return parent.budget;
    }

    /** The caller closes it. */
    final StoreHandle open(StoreLocation store, boolean create) {
        return StoreHandle.to(store, create, terminal(), budget());
    }

    /** Has a job done, wherever its store is open. */
    final int submit(StoreLocation store, Job job) throws IOException {
        return with(
                        store,
                        job.effect() == Job.Effect.FILLS,
                        handle -> handle.run(job, List.of(), terminal().out()))
                ? Thence.DONE
                : Thence.NO;
    }

    /** Works on a store. If the work fails, a store that was created for it is removed again. */
    final <T> T with(StoreLocation store, boolean create, IOFunction<StoreHandle, T> work) throws IOException {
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
