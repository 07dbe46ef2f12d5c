package dev.thence.spark.task;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A value that each executor receives once, and that all its tasks then read. */
public final class Shared<T> implements Serializable {
    private static final long serialVersionUID = 1;

    private static final class Parcel implements Serializable {
        private static final long serialVersionUID = 1;

        final byte[] bytes;
        transient @Nullable Object value;

        Parcel(Object value) {
            this.bytes = Tasks.pack(value);
            this.value = value;
        }
    }

    private final Broadcast<Parcel> broadcast;

    /** Tasks ask for it with each row, and a broadcast takes a lock to answer. */
    private transient volatile @Nullable T value;

    Shared(JavaSparkContext context, T value) {
        broadcast = context.broadcast(new Parcel(value));
    }

    @SuppressWarnings("unchecked") // It is the value that the constructor took.
    public T get() {
        T known = value;
        if (known != null) {
            return known;
        }
        Parcel parcel = broadcast.value();
        synchronized (parcel) {
            if (parcel.value == null) {
                parcel.value = Tasks.unpack(parcel.bytes);
            }
            known = (T) parcel.value;
            value = known;
            return known;
        }
    }
}
