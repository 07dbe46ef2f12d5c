package dev.thence.text;

import dev.thence.dictionary.Dictionary;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import java.util.function.ObjLongConsumer;
import org.eclipse.rdf4j.model.Value;

/** Which of a dictionary's terms an index has. It needs no Lucene, as a store that has none still removes the indexes. */
enum Corpus {
    /** The strings, as text in their languages. */
    STRINGS("text"),
    /** The IRIs, as the words of their local names. */
    NAMES("names");

    /** The name of its index's folder. */
    final String folder;

    Corpus(String folder) {
        this.folder = folder;
    }

    /** Gives each of its terms in a range of serial numbers, with its id. */
    void forEach(Dictionary terms, long from, long to, ObjLongConsumer<Value> out) {
        if (this == STRINGS) {
            terms.forEachString(from, to, out::accept);
            return;
        }
        terms.forEach(from, to, (term, serial) -> {
            if (term[0] == TermCodec.IRI_TAG) {
                out.accept(TermCodec.decode(term), Ids.of(serial, TermCodec.kind(term, 0, term.length)));
            }
        });
    }
}
