package dev.thence.sparql.data;

import dev.thence.dictionary.Dictionary;
import dev.thence.quad.ObjectIndex;
import dev.thence.sparql.expr.ValueRange;
import dev.thence.term.Ids;
import dev.thence.term.inline.ValueForm;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.Value;

/**
 * An interval of ids that a predicate's objects may lie in. It is within one {@link ValueForm}, or is one term of the
 * dictionary, or else is many of those, which are in no order of value.
 */
public record ObjectInterval(long least, long most) {
    /** So many terms of the dictionary are tested one by one. An odd term, such as NaN, often has a great many triples. */
    private static final int MAX_TESTED = 16;

    /** Intervals that have all of a predicate's objects that are in a range. They may have other terms of the dictionary too. */
    public static List<ObjectInterval> within(ValueRange range, ObjectIndex objects, Dictionary dictionary) {
        List<ObjectInterval> intervals = new ArrayList<>();
        long id = objects.firstFrom(0);
        for (int tested = 0; id < Ids.FIRST_VALUE && tested < MAX_TESTED; tested++) {
            // A row that has been removed may name a term that has been dropped.
            Value term = dictionary.termIfKept(id);
            if (term != null && range.admits(term)) {
                intervals.add(new ObjectInterval(id, id));
            }
            id = objects.firstFrom(id + 1);
        }
        if (id < Ids.FIRST_VALUE) {
            intervals.add(new ObjectInterval(id, Ids.FIRST_VALUE - 1));
            id = objects.firstFrom(Ids.FIRST_VALUE);
        }
        while (Ids.isValue(id)) {
            ValueForm form = ValueForm.of(id);
            long[] ends = range.intervals(form);
            for (int at = 0; at < ends.length; at += 2) {
                intervals.add(new ObjectInterval(ends[at], ends[at + 1]));
            }
            id = objects.firstFrom(form.last + 1);
        }
        return intervals;
    }

    /** Whether a higher id in it never has a lower value. */
    public boolean isOrdered() {
        return least == most || Ids.isValue(least);
    }
}
