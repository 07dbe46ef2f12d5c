package dev.thence.store.layer;

import dev.thence.dictionary.Interner;
import java.util.function.ObjLongConsumer;

/** The content of a layer that a commit adds: changed rows, which a subclass works out, and the terms that are new. */
public abstract class CommitDelta implements LayerWriter.Content {
    public final Interner terms;

    public CommitDelta(Interner terms) {
        this.terms = terms;
    }

    @Override
    public final void terms(ObjLongConsumer<byte[]> out) {
        terms.forEachWaiting(out);
    }

    @Override
    public final int termCount() {
        return terms.waiting();
    }
}
