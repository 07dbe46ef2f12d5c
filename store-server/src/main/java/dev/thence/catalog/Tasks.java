package dev.thence.catalog;

import static java.util.Objects.requireNonNullElse;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.thence.limit.LimitException;
import dev.thence.request.ClassifiedFailure;
import dev.thence.request.SettingAdvice;
import dev.thence.sparql.budget.Budget;
import dev.thence.storage.file.StoreDirectory;
import dev.thence.store.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Compactions and backups of served stores. They run one at a time, while requests go on. */
public final class Tasks implements AutoCloseable {
    private static final int KEPT = 200;

    /**
     * A task, as it stood at one time.
     *
     * @param result the backup's name, or why the task failed
     */
    public record Task(
            long id,
            String kind,
            String store,
            Instant started,
            @Nullable Instant finished,
            boolean success,
            String result) {}

    private final Path backups;
    private final NavigableMap<Long, Task> tasks = new TreeMap<>();
    private final ExecutorService worker = Executors.newSingleThreadExecutor(new ThreadFactoryBuilder()
            .setDaemon(true)
            .setNameFormat("thence-tasks")
            .build());
    private long lastId;

    public Tasks(Path backups) {
        this.backups = backups;
    }

    public Task compact(HostedStore hosted) {
        return start(
                "Compact",
                hosted,
                (store, budget) ->
                        SettingAdvice.afterCompaction(store.compact(budget)).orElse(""));
    }

    /** The backup is a store of its own, in a new folder that is named for the store and the time. */
    public Task backUp(HostedStore hosted) {
        return start("Backup", hosted, (store, budget) -> {
            String stem = hosted.name() + "_"
                    + DateTimeFormatter.ofPattern("uuuu-MM-dd_HH-mm-ss", Locale.ROOT)
                            .format(LocalDateTime.now(ZoneOffset.UTC));
            String name = stem;
            for (int number = 2; Files.exists(backups.resolve(name)); number++) {
                name = stem + "_" + number;
            }
            Store.backUp(store.path(), backups.resolve(name));
            return name;
        });
    }

    /** The names of the backups that are whole. */
    public List<String> backups() {
        return Stream.of(requireNonNullElse(backups.toFile().list(), new String[0]))
                .filter(name -> StoreDirectory.isStore(backups.resolve(name)))
                .sorted()
                .toList();
    }

    public synchronized List<Task> list() {
        return List.copyOf(tasks.values());
    }

    private synchronized Task start(String kind, HostedStore hosted, BiFunction<Store, Budget, String> work) {
        if (tasks.size() >= KEPT) {
            tasks.remove(tasks.values().stream()
                    .filter(task -> task.finished != null)
                    .findFirst()
                    .orElseThrow(() -> new LimitException(KEPT + " tasks are waiting already"))
                    .id);
        }
        Task task = new Task(++lastId, kind, hosted.name(), Instant.now(), null, false, "");
        tasks.put(task.id, task);
        worker.execute(() -> {
            Budget budget = Budget.unlimited();
            try (HostedStore.Lease lease = hosted.lease(budget::cancel)) {
                finish(task, true, work.apply(lease.hosted().store(), budget));
            } catch (CatalogException e) {
                finish(task, false, "the store is no longer served");
            } catch (RuntimeException | OutOfMemoryError e) {
                finish(task, false, ClassifiedFailure.of(e).message());
                LoggerFactory.getLogger(Tasks.class)
                        .warn(
                                "{} of '{}' failed: {}",
                                kind,
                                task.store,
                                ClassifiedFailure.of(e).message());
            }
        });
        return task;
    }

    private synchronized void finish(Task task, boolean success, String result) {
        tasks.put(task.id, new Task(task.id, task.kind, task.store, task.started, Instant.now(), success, result));
    }

    /** Takes no more tasks. The others end when their stores are closed. */
    @Override
    public void close() {
        worker.shutdown();
    }
}
