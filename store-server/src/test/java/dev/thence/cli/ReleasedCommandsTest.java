package dev.thence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import dev.thence.cli.console.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/**
 * Holds the command line to what has been released. {@code released-commands.txt} has a line for each released
 * command, flag and argument, and only ever grows: at a release, replace it with {@code target/current-commands.txt}.
 */
class ReleasedCommandsTest {
    @Test
    void everyReleasedCommandAndFlagIsStillThere() throws IOException {
        List<String> current = new ArrayList<>();
        Thence.withCommands(new CommandLine(new Thence(Terminal.ofProcess())))
                .getSubcommands()
                .forEach((name, command) -> {
                    current.add(name);
                    command.getCommandSpec()
                            .options()
                            .forEach(option -> Stream.of(option.names())
                                    .forEach(flag -> current.add(name + " " + flag + " takes " + option.arity()
                                            + (option.isMultiValue() ? ", repeatable" : "")
                                            + (option.required() ? ", required" : ""))));
                    command.getCommandSpec()
                            .positionalParameters()
                            .forEach(argument ->
                                    current.add(name + " argument " + argument.index() + " takes " + argument.arity()));
                });
        Files.write(Path.of("target/current-commands.txt"), current);
        List<String> released = Files.readAllLines(Path.of("src/test/resources/dev/thence/cli/released-commands.txt"));
        // An argument that has become optional is still taken.
        assertThat(current.stream()
                        .flatMap(line -> Stream.of(line, line.replaceFirst("(argument .* takes) 0\\.\\.1$", "$1 1"))))
                .containsAll(released);
        assertThat(current).filteredOn(line -> line.endsWith(", required")).isSubsetOf(released);
    }

    @Test
    void exitStatusesKeepTheirMeaning(@TempDir Path folder) throws IOException {
        Path store = folder.resolve("store");
        assertThat(Run.thence("load", store, "../examples").status()).isZero();
        assertThat(Run.thence("query", store, "ASK { :no :such :triple }").status())
                .isZero();
        assertThat(Run.thence("explain", store, ":hoverfly a :Pollinator").status())
                .isZero();
        assertThat(Run.thence("explain", store, ":mango a :Pollinator").status())
                .isEqualTo(1);
        assertThat(Run.thence("entails", "../examples/ontology.ttl", "../examples/orchard.ttl")
                        .status())
                .isEqualTo(1);
        assertThat(Run.thence("query", store, "ASK {").status()).isEqualTo(2);
        assertThat(Run.thence("update", store, "INSERT DATA { ?s ?p ?o }").status())
                .isEqualTo(2);
        assertThat(Run.thence("query", store, "--no-such-flag").status()).isEqualTo(2);
        assertThat(Run.thence("load", store, folder.resolve("absent.ttl")).status())
                .isEqualTo(2);
        Files.writeString(store.resolve("manifest"), "THENCE\r\n\0\0\0\1 and then noise");
        assertThat(Run.thence("stats", store).status()).isEqualTo(3);
    }
}
