package dev.thence.cli;

import dev.thence.Regime;
import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.job.MaintainJob;
import dev.thence.store.layer.Setting;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "maintain", description = "Show or set the widest standard regime that every commit keeps up to date.")
final class MaintainCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(index = "1", arity = "0..1", paramLabel = "REGIME", description = "rdfs or owl-rl.")
    private @Nullable Regime regime;

    /** Refuses a regime that cannot be the maintained one, before any work is done. */
    static void check(@Nullable Regime regime) {
        if (regime != null) {
            Setting.MAINTAIN.checked(regime.toString());
        }
    }

    @Override
    public Integer call() throws IOException {
        check(regime);
        return submit(store, new MaintainJob(regime));
    }
}
