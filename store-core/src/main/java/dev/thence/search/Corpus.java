package dev.thence.search;

import dev.thence.dictionary.Dictionary;
import dev.thence.geometry.literal.Serialization;
import dev.thence.term.Ids;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.xsd.TypedLiteral;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;

/** Which of a dictionary's terms an index has. It needs no Lucene, as a store that has none still removes the indexes. */
enum Corpus {
    /** The strings, as text in their languages. */
    STRINGS("text", "text"),
    /** The IRIs, as the words of their local names. */
    NAMES("names", "text"),
    /** The geometry literals, as their boxes. */
    GEOMETRIES("geometry", "geometry");

    private static final List<byte[]> GEOMETRY_PREFIXES = Stream.of(Serialization.values())
            .map(syntax -> TermCodec.encodeChecked(TypedLiteral.of("", syntax.datatype())))
            .toList();

    /** The name of its index's folder. */
    final String folder;

    /** What messages say is being indexed. */
    final String noun;

    Corpus(String folder, String noun) {
        this.folder = folder;
        this.noun = noun;
    }

    /** Gives each of its terms in a range of serial numbers, with its id. */
    void forEach(Dictionary terms, long from, long to, ObjLongConsumer<Value> out) {
        if (this == STRINGS) {
            terms.forEachString(from, to, out::accept);
            return;
        }
        terms.forEach(from, to, (term, serial) -> {
            if (this == NAMES ? term[0] == TermCodec.IRI_TAG : isGeometry(term)) {
                out.accept(TermCodec.decode(term), Ids.of(serial, TermCodec.kind(term, 0, term.length)));
            }
        });
    }

    private static boolean isGeometry(byte[] term) {
        for (byte[] prefix : GEOMETRY_PREFIXES) {
            if (term.length >= prefix.length && Arrays.equals(term, 0, prefix.length, prefix, 0, prefix.length)) {
                return true;
            }
        }
        return false;
    }
}
