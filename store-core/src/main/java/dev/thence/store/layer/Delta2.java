package dev.thence.store.layer;

import dev.thence.dictionary.Interner;
import dev.thence.dictionary.Segment;

/** The content of a layer that a commit adds: changed rows, which a subclass works out, and the terms that are new. */
public abstract class Delta2 implements LayerWriter.Content {
    public final Interner terms;

    public Delta2(Interner terms) {
        this.terms = terms;
    }

    @Override
    public final void terms(Segment.Builder out) {
        terms.copyTo(out);
    }

    @Override
    public final int termCount() {
        return terms.waiting();
    }
}
