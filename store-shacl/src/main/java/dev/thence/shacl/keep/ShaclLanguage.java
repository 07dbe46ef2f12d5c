package dev.thence.shacl.keep;

import dev.thence.store.ShapeLanguage;
import dev.thence.store.Store;

/** What the core finds, as a service, when a store has shapes of its own. */
public final class ShaclLanguage implements ShapeLanguage {
    @Override
    public Keeper read(String text, Store store) {
        return new ResultKeeper(OwnShapes.parse(text), store);
    }
}
