package dev.thence.cli;

import dev.thence.job.Job;
import dev.thence.limit.Budget;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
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
    final StoreHandle open(Location store, boolean create) {
        return StoreHandle.to(store, create, terminal(), budget());
    }

    /** Has a job done, wherever its store is open. */
    final int submit(Location store, Job job) throws IOException {
        try (StoreHandle handle = open(store, job.effect() == Job.Effect.FILLS)) {
            return handle.run(job, List.of(), terminal().out()) ? Thence.DONE : Thence.NO;
        }
    }
}
