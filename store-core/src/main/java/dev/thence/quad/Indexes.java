package dev.thence.quad;

import dev.thence.Regime;
import dev.thence.dictionary.Dictionary;
import dev.thence.storage.Cursor;
import dev.thence.storage.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One unchanging state of a store's tables, and the terms that their ids name. */
public interface Indexes {
    /** An index's tables, oldest first. A newer table's row hides an older one's. */
    List<Table> tables(Index index);

    Dictionary dictionary();

    /** What a regime sees besides the RDFS closure, if it sees more. */
    @Nullable
    DerivedView derived(Regime regime);

    /** Reads an index as it is stored, with the rows of value 0 that mark removals. */
    default Cursor cursor(Index index) {
        return Cursor.over(tables(index));
    }
}
