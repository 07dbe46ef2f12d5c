package dev.thence.spark.task;

import com.google.common.base.CaseFormat;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import dev.thence.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/** Spark as one operation uses it: how work is divided, and the results that are kept until the operation is closed. */
public final class Cluster implements AutoCloseable {
    /** The sizes that decide how work is done. Each is a setting of Spark's, such as {@code spark.thence.splitBytes}. */
    public enum Size {
        /** The most of a line-based file that one task reads. */
        SPLIT_BYTES(64 << 20),
        /** The most rows that one task sorts, and so the most in a file. */
        TASK_ROWS(8_000_000),
        /** Fewer rows than this are not worth dividing. */
        FEW_ROWS(50_000),
        /** The most keys of a {@link KeyFilter}. */
        FILTER_KEYS(16_000_000),
        /** The most solutions that the driver handles itself. */
        DRIVER_ROWS(10_000),
        /** How many more files than it needs a table may have, before a commit writes it again. */
        SPARE_FILES(64),
        /** How many serial numbers the hashes of a new data set's terms are spread over. */
        HASHED_SERIALS(Long.MAX_VALUE);

        private final long usual;

        Size(long usual) {
            this.usual = usual;
        }

        public String setting() {
            return "spark.thence." + CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.LOWER_CAMEL, name());
        }
    }

    private final JavaSparkContext context;

    private final List<JavaRDD<?>> kept = new ArrayList<>();

    public Cluster(SparkSession spark) {
        this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    public JavaSparkContext context() {
        return context;
    }

    public long size(Size size) {
        String text = context.sc().conf().get(size.setting(), Long.toString(size.usual));
        Long value = Longs.tryParse(text);
        if (value == null || value < 1) {
            throw new InputException(size.setting() + " must be a positive whole number, and is " + text);
        }
        return value;
    }

    /** The number of tasks for so many rows. */
    public int tasksFor(long rows) {
        return tasksFor(rows, size(Size.FEW_ROWS), size(Size.TASK_ROWS));
    }

    /** The number of tasks among which to divide an amount, so that no core waits while the last tasks run. */
    public int tasksFor(long amount, long few, long most) {
        long cores = context.defaultParallelism();
        long needed = 1 + amount / most;
        return Ints.saturatedCast(
                needed > cores
                        ? (needed + cores - 1) / cores * cores
                        : Math.max(needed, Math.min(cores, 1 + amount / few)));
    }

    /** Keeps a result on the executors' disks, so that reading it again does not compute it again. */
    public <T> JavaRDD<T> keep(JavaRDD<T> result) {
        kept.add(result);
        return result.persist(StorageLevel.DISK_ONLY());
    }

    /** One task for each item. */
    public <T extends Serializable> JavaRDD<T> each(List<T> items) {
        return context.parallelize(items.stream().map(Tasks::pack).toList(), Math.max(1, items.size()))
                .map(Tasks::<T>unpack);
    }

    public <T> Shared<T> share(T value) {
        return new Shared<>(context, value);
    }

    @Override
    public void close() {
        if (!context.sc().isStopped()) {
            kept.forEach(result -> result.unpersist(false));
        }
    }
}
