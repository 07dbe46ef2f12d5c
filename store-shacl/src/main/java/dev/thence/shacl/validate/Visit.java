package dev.thence.shacl.validate;

import dev.thence.shacl.model.Failure;
import dev.thence.shacl.model.Focus;
import dev.thence.term.Ids;
import org.jspecify.annotations.Nullable;

/** One shape at one node. It is used again and again, and either reports every failure or only notes the first. */
final class Visit extends Focus {
    /** Takes failures of the constraint that is being checked. */
    interface Sink {
        void fail(Visit visit, long value, Failure.@Nullable Detail detail);
    }

    /** The place of the constraint that is being checked. */
    int constraint;

    boolean failed;

    @Nullable
    Sink sink;

    @Override
    public void fail(long value) {
        failed = true;
        if (sink != null) {
            sink.fail(this, value, null);
        }
    }

    @Override
    public void fail(Failure.Detail detail) {
        failed = true;
        if (sink != null) {
            sink.fail(this, Ids.NONE, detail);
        }
    }

    @Override
    public boolean isSettled() {
        return failed && sink == null;
    }
}
