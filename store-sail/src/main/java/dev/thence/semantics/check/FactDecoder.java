package dev.thence.semantics.check;

import dev.thence.quad.TripleView;
import dev.thence.semantics.Fact;

/** Turns the ids that a check works on into the facts that it reports. */
final class FactDecoder {
    private FactDecoder() {}

    static Fact fact(TripleView view, long s, long p, long o) {
        return new Fact(view.term(s), view.term(p), view.term(o));
    }
}
