package dev.thence.store.transaction;

import static java.util.Objects.requireNonNull;

import dev.thence.dictionary.Interner;
import dev.thence.quad.Index;
import dev.thence.quad.Indexes;
import dev.thence.quad.QuadOrder;
import dev.thence.quad.TripleTerms;
import dev.thence.storage.BatchedRows;
import dev.thence.storage.Cursor;
import dev.thence.storage.RowBatch;
import dev.thence.storage.RowMerge;
import dev.thence.storage.sort.Sorter;
import dev.thence.storage.sort.TempSpace;
import dev.thence.store.layer.CommitDelta;
import dev.thence.term.Ids;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** The rows of a layer that lists some {@link TripleTerms}, or takes them off the list. */
public final class TripleTermDelta extends CommitDelta {
    /** The tables that have objects in their first column. */
    private static final List<Index> BY_OBJECT = List.of(
            Index.OSPG, Index.OWL_OSP, Index.OWL_PATH_OSP, Index.RULES_OSP, Index.RULES_PATH_OSP, Index.TERMS_OSP);

    /** Each value is one too high here, as a sorter drops the rows of value 0. */
    private final Map<Index, Sorter> rows = new EnumMap<>(Index.class);

    private final List<Cursor> objects;
    private final LongFunction<long[]> listed;
    private long size;

    TripleTermDelta(Indexes before, Interner terms, TempSpace tempSpace) {
        super(terms);
        this.objects = BY_OBJECT.stream().map(before::cursor).toList();
        this.listed = new TripleTerms(before).parts();
        for (QuadOrder order : QuadOrder.values()) {
            rows.put(TripleTerms.index(order), Sorter.combining(tempSpace, Math::max));
        }
    }

    /** Lists a term and those inside it, unless they are listed. Their parts get ids if they have none. */
    void list(long term) {
        for (long next = term; Ids.isTripleTerm(next) && listed.apply(next).length == 0; ) {
            long[] parts = terms.parts(next);
            write(next, parts, TripleTerms.LISTED);
            next = parts[2];
        }
    }

    /** Takes a term off the list if nothing has it any more. It then gives its object, and otherwise {@link Ids#NONE}. */
    long release(long term) {
        long[] parts = listed.apply(term);
        if (parts.length == 0 || isUsed(term)) {
            return Ids.NONE;
        }
        write(term, parts, 0);
        return parts[2];
    }

    private boolean isUsed(long term) {
        for (Cursor row : objects) {
            for (row.seek(term, 0, 0, 0); row.k0 == term; row.next()) {
                if (row.value != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    private void write(long term, long[] parts, long value) {
        long[] quad = {parts[0], parts[1], parts[2], term};
        for (QuadOrder order : QuadOrder.values()) {
            requireNonNull(rows.get(TripleTerms.index(order)))
                    .add(
                            quad[order.place(0)],
                            quad[order.place(1)],
                            quad[order.place(2)],
                            quad[order.place(3)],
                            value + 1);
        }
        size++;
    }

    /** Checks that the listed terms are those in use, with the parts that their text gives, in every order. */
    public static void verify(Indexes stored, TempSpace tempSpace, Consumer<String> faults) {
        TripleTermDelta again =
                new TripleTermDelta(stored, new Interner(stored.dictionary(), Long.MAX_VALUE), tempSpace);
        for (Cursor row : again.objects) {
            row.seek(Ids.FIRST_TRIPLE_TERM, 0, 0, 0);
            while (Ids.isTripleTerm(row.k0)) {
                if (row.value == 0) {
                    row.next();
                } else {
                    org.eclipse.rdf4j.model.Triple term =
                            (org.eclipse.rdf4j.model.Triple) stored.dictionary().term(row.k0);
                    again.write(
                            row.k0,
                            Stream.of(term.getSubject(), term.getPredicate(), term.getObject())
                                    .mapToLong(stored.dictionary()::id)
                                    .toArray(),
                            TripleTerms.LISTED);
                    row.seek(row.k0 + 1, 0, 0, 0);
                }
            }
        }
        for (Index index : again.indexes()) {
            if (new RowMerge(
                            List.of(
                                    RowMerge.of(stored.tables(index), true),
                                    again.rows(index).get(0)),
                            (a, b) -> a ^ b,
                            true)
                    .next()) {
                faults.accept(index + " disagrees with the triple terms that are in use");
            }
        }
    }

    boolean isEmpty() {
        return size == 0;
    }

    @Override
    public Collection<Index> indexes() {
        return rows.keySet();
    }

    @Override
    public List<BatchedRows> rows(Index index) {
        Sorter own = rows.get(index);
        return own == null
                ? List.of()
                : List.of(own.sorted().edited(batch -> {
                    for (int at = RowBatch.VALUE; at < batch.end; at += RowBatch.WIDTH) {
                        batch.cells[at]--;
                    }
                }));
    }

    @Override
    public long weight() {
        return terms.waiting() + size;
    }
}
