package dev.thence.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.Turtle;
import dev.thence.storage.file.Disk;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** A fixed series of commits, small and large, so that the state after any number of them is known. */
final class Script {
    private Script() {}

    /** Commit n replaces the quads of one of three graphs. Every seventh is large enough to write runs. */
    static List<Statement> quads(long commit) {
        IRI graph = Turtle.iri("g" + commit % 3);
        return IntStream.range(0, commit < 1 ? 0 : commit % 7 == 0 ? 300 : 4)
                .mapToObj(i -> i == 0
                        ? Statements.statement(Turtle.iri("p"), RDFS.DOMAIN, Turtle.iri("c" + commit), graph)
                        : Statements.statement(
                                Turtle.iri("s" + i), Turtle.iri("p"), Values.literal(commit + "/" + i), graph))
                .toList();
    }

    static Set<Statement> state(long commit) {
        return LongStream.rangeClosed(commit - 2, commit)
                .mapToObj(Script::quads)
                .flatMap(List::stream)
                .collect(Collectors.toSet());
    }

    static void commitNext(Store store) {
        Stores.commit(store, quads(store.lastCommit() - 2), quads(store.lastCommit() + 1));
    }

    /** Checks that a store is sound and holds exactly what its last commit should, and gives that commit's number. */
    static long check(Store store) {
        long last = store.lastCommit();
        assertThat(Stores.quads(store, Regime.SIMPLE)).isEqualTo(state(last));
        assertThat(Stores.faults(store)).isEmpty();
        return last;
    }

    /** A process that commits and compacts until it is killed, and prints each commit's number once it is acknowledged. */
    public static void main(String[] args) {
        System.out.println("opening");
        try (Store store = new Store(Path.of(args[0]), true, Stores.TINY, new Disk())) {
            Thread compactor = new Thread(() -> {
                while (true) {
                    store.compact();
                    LockSupport.parkNanos(100_000_000);
                }
            });
            compactor.setDaemon(true);
            compactor.start();
            for (int commits = 0; commits < 100_000; commits++) {
                commitNext(store);
                System.out.println(store.lastCommit());
            }
        }
    }
}
