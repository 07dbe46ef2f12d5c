package dev.thence.sail;

import org.eclipse.rdf4j.model.Statement;
import org.slf4j.LoggerFactory;

/** Hears what each commit has gained and lost. See {@link ThenceSail#follow}. One thread makes all the calls, in order. */
@FunctionalInterface
public interface ChangeListener {
    /** A statement has come to hold, or has ceased to. */
    void changed(long commit, boolean added, Statement statement);

    /** All of a commit's changes have been given. To resume later, follow from this number. */
    default void committed(long commit) {}

    /** No further call will come: the next commit is not kept, the store was closed, or another method has thrown. */
    default void failed(RuntimeException cause) {
        LoggerFactory.getLogger(ChangeListener.class)
                .warn("a listener has stopped following the feed: {}", cause.toString());
    }
}
