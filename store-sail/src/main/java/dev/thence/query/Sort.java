package dev.thence.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.rdf4j.query.algebra.Order;
import org.eclipse.rdf4j.query.algebra.OrderElem;
import org.jspecify.annotations.Nullable;

/** ORDER BY. Under a limit it keeps only the solutions that can still be among the first. */
final class Sort extends Operator {
    private static final class Entry {
        final SortKey[] keys;
        final long[] ids;

        Entry(SortKey[] keys, long[] ids) {
            this.keys = keys;
            this.ids = ids;
        }
    }

    private final Operator input;
    private final Expressions.Term[] terms;
    private final boolean[] ascending;
    private final int[] slots;
    private final long limit;
    private final ArrayList<Entry> entries = new ArrayList<>();
    private int next;
    private int mark;

    /** A negative limit is none. */
    Sort(Evaluation evaluation, Operator input, Order order, Expressions expressions, Scope scope, long limit) {
        super(evaluation, limit < 0 ? "Sort" : "Top " + limit, input);
        List<OrderElem> elements = order.getElements();
        this.input = input;
        this.terms = elements.stream()
                .map(element -> expressions.term(element.getExpr(), scope.after(order)))
                .toArray(Expressions.Term[]::new);
        this.ascending = new boolean[terms.length];
        for (int i = 0; i < terms.length; i++) {
            ascending[i] = elements.get(i).isAscending();
        }
        this.slots = scope.slots(Variables.possible(order));
        this.limit = limit < 0 ? Integer.MAX_VALUE : Math.min(Integer.MAX_VALUE, Math.max(1, limit));
    }

    @Override
    void open() {
        mark = row.mark();
        truncate(0);
        SortKey[] worst = null;
        for (input.open(); input.next(); ) {
            SortKey[] keys = keys(worst);
            if (keys != null) {
                long[] ids = new long[slots.length];
                Arrays.setAll(ids, i -> row.id(slots[i]));
                Entry entry = new Entry(keys, ids);
                meter.hold(bytes(entry));
                entries.add(entry);
                if (entries.size() >= 2 * limit + 64) {
                    sort();
                    worst = entries.get(entries.size() - 1).keys;
                }
            }
        }
        sort();
        next = 0;
    }

    /** The row's keys, or null as soon as they show that it does not beat the worst solution worth keeping. */
    private SortKey @Nullable [] keys(SortKey @Nullable [] worst) {
        SortKey[] keys = new SortKey[terms.length];
        int order = worst == null ? -1 : 0;
        for (int i = 0; i < keys.length && order <= 0; i++) {
            keys[i] = SortKey.of(terms[i].evaluate());
            order = order == 0 && worst != null ? compare(keys, worst, i) : order;
        }
        return order < 0 ? keys : null;
    }

    private int compare(SortKey[] a, SortKey[] b, int i) {
        return ascending[i] ? a[i].compareTo(b[i]) : b[i].compareTo(a[i]);
    }

    private void sort() {
        entries.sort((a, b) -> {
            meter.tick();
            int order = 0;
            for (int i = 0; i < terms.length && order == 0; i++) {
                order = compare(a.keys, b.keys, i);
            }
            return order;
        });
        truncate((int) Math.min(limit, entries.size()));
    }

    private void truncate(int size) {
        List<Entry> dropped = entries.subList(size, entries.size());
        dropped.forEach(entry -> meter.hold(-bytes(entry)));
        dropped.clear();
    }

    private static long bytes(Entry entry) {
        long bytes = 80 + 8L * entry.ids.length;
        for (SortKey key : entry.keys) {
            bytes += 120 + (key.term() == null ? 0 : key.term().stringValue().length());
        }
        return bytes;
    }

    @Override
    boolean advance() {
        row.undo(mark);
        if (next == entries.size()) {
            return false;
        }
        long[] ids = entries.get(next++).ids;
        for (int i = 0; i < slots.length; i++) {
            row.unify(slots[i], ids[i]);
        }
        return true;
    }
}
