package dev.thence.semantics.check;

import dev.thence.quad.TripleView;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Finding;
import dev.thence.term.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.IRI;

/**
 * Finds properties with several ranges, whose authors mostly mean "one of these". If one range is a subclass of all the
 * others, they say nothing that it does not, and are not reported.
 */
final class MultipleRangesCheck {

    private final TripleView closed;
    private final Taxonomy taxonomy;
    private final Datatypes datatypes;
    private final Consumer<Finding> out;

    MultipleRangesCheck(TripleView closed, Taxonomy taxonomy, Datatypes datatypes, Consumer<Finding> out) {

        this.closed = closed;
        this.taxonomy = taxonomy;
        this.datatypes = datatypes;
        this.out = out;
    }

    void check(long property, long[] ranges) {
        if (ranges.length > 1 && Arrays.stream(ranges).noneMatch(narrow -> isNarrowest(narrow, ranges))) {
            out.accept(new Finding(
                    Finding.Severity.FINDING,
                    "multiple-ranges",
                    closed.term(property),
                    "properties have several ranges, which means that each value is of all of them, not of one",
                    List.of(),
                    Arrays.stream(ranges)
                            .mapToObj(range -> FactDecoder.fact(closed, property, Vocabulary.RANGE, range))
                            .toList()));
        }
    }

    private boolean isNarrowest(long narrow, long[] ranges) {
        return Arrays.stream(ranges).allMatch(wide -> taxonomy.isSubclass(narrow, wide) || isSubtype(narrow, wide));
    }

    private boolean isSubtype(long narrow, long wide) {
        return closed.term(narrow) instanceof IRI a
                && closed.term(wide) instanceof IRI b
                && datatypes.recognises(a)
                && datatypes.recognises(b)
                && datatypes.imply(List.of(a), b);
    }
}
