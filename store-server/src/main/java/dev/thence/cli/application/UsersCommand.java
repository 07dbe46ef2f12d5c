package dev.thence.cli.application;

import dev.thence.InputException;
import dev.thence.access.Right;
import dev.thence.access.User;
import dev.thence.access.UsersFile;
import dev.thence.cli.console.Subcommand;
import dev.thence.cli.console.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Keeps the file that {@code serve --users} reads. */
@Command(
        name = "users",
        description = "List, add or remove the users in a file for serve --users. Adding prints the user's new token.")
public final class UsersCommand extends Subcommand {
    /** What is to be done with a user. */
    enum Action {
        ADD,
        REMOVE
    }

    @Parameters(index = "0", paramLabel = "FILE", description = "The file of users. Adding creates it.")
    private Path file;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "add|remove",
            description = "With neither, the users are listed.")
    private @Nullable Action action;

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "NAME",
            description =
                    "A user or an OIDC subject, group:NAME for an OIDC group, or anonymous for requests with no token.")
    private @Nullable String name;

    @Option(
            names = "--read",
            paramLabel = "STORE",
            description = "The name of a store that the user may read, or * for all. Repeatable.")
    private List<String> read = new ArrayList<>();

    @Option(names = "--write", paramLabel = "STORE", description = "The same, to read and write.")
    private List<String> write = new ArrayList<>();

    @Option(
            names = "--administer",
            paramLabel = "STORE",
            description = "The same, and to create, delete, compact and back up.")
    private List<String> administer = new ArrayList<>();

    @Option(names = "--admin", description = "The user may administer every store.")
    private boolean admin;

    @Override
    public Integer call() throws IOException {
        Map<String, Right> rights = new TreeMap<>();
        read.forEach(store -> rights.put(checked(store), Right.READ));
        write.forEach(store -> rights.put(checked(store), Right.WRITE));
        (admin ? List.of(User.EVERY_STORE) : administer).forEach(store -> rights.put(checked(store), Right.ADMINISTER));
        if ((action == null) != (name == null) || (action != Action.ADD && !rights.isEmpty())) {
            throw new InputException(
                    "write users FILE add NAME with the rights, users FILE remove NAME, or users FILE");
        }
        if (name == null) {
            for (UsersFile.Entry entry : UsersFile.read(file).values()) {
                terminal()
                        .print(Terminal.printable(entry.user().name()
                                + entry.user().rights().entrySet().stream()
                                        .map(right -> "  " + right.getValue() + " " + right.getKey())
                                        .collect(Collectors.joining())));
            }
        } else if (action == Action.REMOVE) {
            UsersFile.remove(file, name);
        } else {
            Optional<String> token = UsersFile.add(file, new User(name, rights));
            if (token.isPresent()) {
                terminal().print(token.get());
            }
        }
        return DONE;
    }

    private static String checked(String store) {
        if (store.isEmpty() || store.contains("/")) {
            throw new InputException(
                    "'" + store + "' is not the name of a store. That is the last part of its folder's path");
        }
        return store;
    }
}
