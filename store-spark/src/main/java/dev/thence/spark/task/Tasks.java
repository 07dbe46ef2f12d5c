package dev.thence.spark.task;

import com.google.common.base.Throwables;
import com.google.common.collect.AbstractIterator;
import dev.thence.StoreException;
import dev.thence.storage.sort.TempSpace;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * What Thence's tasks have in common. Objects pass between the driver and the tasks as the bytes of Java's
 * serialization, since a cluster may be set to use Kryo, which cannot read records.
 */
public final class Tasks {
    /** What one task does with its input. */
    @FunctionalInterface
    public interface Worker<I> {
        void accept(I item);

        /** Follows the last item. */
        default void finish() {}
    }

    /** Starts a worker in each task. */
    @FunctionalInterface
    public interface Stage<I, O> extends Serializable {
        Worker<I> start(Consumer<O> out);
    }

    /** Makes one result of two. It may change the first and return it. */
    @FunctionalInterface
    public interface Merge<T> extends Serializable {
        T apply(T first, T second);
    }

    /** The part of a core's heap that its task sorts in. Spark's own buffers need the rest. */
    private static final int SORTING_SHARE = 3;

    private Tasks() {}

    /** A worker that has something to do after the last item. */
    public static <I> Worker<I> worker(Consumer<I> each, Runnable atEnd) {
        return new Worker<>() {
            @Override
            public void accept(I item) {
                each.accept(item);
            }

            @Override
            public void finish() {
                atEnd.run();
            }
        };
    }

    /** Runs a stage. Its worker gets the next item only when all that it has given out has been taken. */
    public static <I, O> JavaRDD<O> pipe(JavaRDD<I> input, Stage<I, O> stage) {
        return input.mapPartitions(items -> {
            Queue<O> ready = new ArrayDeque<>();
            Worker<I> worker = stage.start(ready::add);
            return new AbstractIterator<O>() {
                private boolean finished;

                @Override
                protected @Nullable O computeNext() {
                    while (ready.isEmpty() && !finished) {
                        finished = !items.hasNext();
                        if (finished) {
                            worker.finish();
                        } else {
                            worker.accept(items.next());
                        }
                    }
                    return ready.isEmpty() ? endOfData() : ready.remove();
                }
            };
        });
    }

    /** Brings the tasks' results to the driver, in the order of the tasks. */
    public static <T extends Serializable> List<T> collect(JavaRDD<T> results) {
        return results.map(Tasks::pack).collect().stream().map(Tasks::<T>unpack).toList();
    }

    /** Merges the tasks' results on the executors as far as that pays, and brings the one that is left to the driver. */
    public static <T extends Serializable> T merge(JavaRDD<T> results, Merge<T> merge) {
        return unpack(results.map(Tasks::pack)
                .treeReduce((first, second) -> pack(merge.apply(unpack(first), unpack(second)))));
    }

    /** Closes something when the current task ends, in whatever way. */
    public static <T extends AutoCloseable> T closeAtEnd(T resource) {
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> {
            try {
                resource.close();
            } catch (Exception e) {
                throw new StoreException("a task cannot release what it held: " + e.getMessage(), e);
            }
        });
        return resource;
    }

    /** A new name on the executor's own disk. */
    public static Path newTemporary() {
        return SparkEnv.get()
                .blockManager()
                .diskBlockManager()
                .createTempLocalBlock()
                ._2()
                .toPath();
    }

    /** Room for the current task's sorts. */
    public static TempSpace tempSpace() {
        TaskContext task = TaskContext.get();
        int cores = SparkEnv.get()
                .conf()
                .getInt("spark.executor.cores", Runtime.getRuntime().availableProcessors());
        return closeAtEnd(new TempSpace(
                Tasks::newTemporary,
                Runtime.getRuntime().maxMemory() / cores / SORTING_SHARE,
                task::killTaskIfInterrupted));
    }

    /** The first of a failure and its causes that is of a class, or null. Spark wraps what a task throws. */
    public static <T extends Throwable> @Nullable T cause(Throwable failure, Class<T> kind) {
        return Throwables.getCausalChain(failure).stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .findFirst()
                .orElse(null);
    }

    public static byte[] pack(Object value) {
        return SerializationUtils.serialize((Serializable) value);
    }

    /** The stream is made here, and not by a library, so that it looks for classes in the jar that has Thence. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The caller knows what it has packed.
    public static <T> T unpack(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (T) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new StoreException("the driver and the executors do not run the same build of Thence: " + e, e);
        }
    }
}
