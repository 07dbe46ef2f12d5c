package dev.thence.store;

import dev.thence.term.Interner;
import dev.thence.term.Segment;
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
