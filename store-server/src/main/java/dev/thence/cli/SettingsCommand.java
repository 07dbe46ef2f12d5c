package dev.thence.cli;

import dev.thence.cli.console.StoreLocation;
import dev.thence.cli.console.Subcommand;
import dev.thence.job.SettingsJob;
import dev.thence.store.layer.Setting;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "settings",
        description = "Show or set a store's settings: maintain, regime, keep-changes and geo-relations.")
final class SettingsCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "STORE", description = StoreLocation.DESCRIPTION)
    private StoreLocation store;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "NAME",
            description = "maintain, regime, keep-changes or geo-relations. Default: show them all.")
    private @Nullable String name;

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "VALUE",
            description =
                    "For maintain, rdfs or owl-rl. For regime, what queries get when they name none. For keep-changes, off or a duration such as 7d. For geo-relations, on or off.")
    private @Nullable String value;

    @Override
    public Integer call() throws IOException {
        Setting setting = name == null ? null : Setting.parse(name);
        return submit(
                store, new SettingsJob(setting, setting == null || value == null ? null : setting.checked(value)));
    }
}
