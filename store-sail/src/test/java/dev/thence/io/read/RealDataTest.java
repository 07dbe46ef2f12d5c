package dev.thence.io.read;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Regime;
import dev.thence.Stores;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.storage.file.Disk;
import dev.thence.store.Isolation;
import dev.thence.store.Store;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Snapshot;
import dev.thence.store.layer.Tuning;
import dev.thence.transfer.StoreLoader;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Statement;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealDataTest {
    @ParameterizedTest
    @CsvSource({"lv2, false", "schemaorg, false", "lv2, true"})
    void theClosureOfRealDataEqualsTheReferenceAfterARestart(String name, boolean spilling, @TempDir Path folder) {
        List<Input> inputs = Input.files(List.of(PublicData.path(name)), warning -> {}).stream()
                .map(Input::of)
                .toList();
        Set<Statement> read = new HashSet<>();
        Loader.read(inputs, new ReadOptions(), read::add);
        Tuning tuning = spilling ? new Tuning(100_000, 200_000, 1000, 50_000) : Tuning.standard();
        try (Store store = new Store(folder, true, tuning, new Disk());
                Transaction transaction = store.begin(Isolation.SNAPSHOT)) {
            StoreLoader.load(transaction, inputs, new ReadOptions());
            // Another commit comes first, so the load must be replayed on it.
            Stores.add(store, ":early :p 'bird'");
            transaction.commit();
        }
        try (Store store = Store.open(folder);
                Snapshot snapshot = store.snapshot()) {
            Set<Statement> asserted = Stores.quads(snapshot, Regime.SIMPLE);
            assertThat(asserted.size()).isEqualTo(read.size() + 1).isGreaterThan(10_000);
            assertThat(asserted.containsAll(read.stream()
                            .filter(quad -> !quad.getSubject().isBNode()
                                    && !quad.getObject().isBNode())
                            .toList()))
                    .isTrue();
            Stores.assertClosed(snapshot, asserted);
            assertThat(Stores.faults(store)).isEmpty();
        }
    }
}
