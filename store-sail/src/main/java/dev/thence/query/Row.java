package dev.thence.query;

import static java.util.Objects.requireNonNull;

import dev.thence.term.Dictionary;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * The one solution that a query's operators build and unbuild: a slot for each variable. Bindings are recorded on a
 * trail, so that an operator can take back everything done since a mark.
 *
 * <p>A slot holds an id. A computed term gets an id only when something must compare or keep it: the dictionary's if it
 * has one, and otherwise one that is local to the query.
 */
final class Row {
    static final long UNBOUND = Ids.NONE;

    private static final long COMPUTED = -2;
    private static final long FIRST_LOCAL = 1L << 60;

    private final Dictionary dictionary;
    private final Budget.Meter meter;
    private final List<Value> localTerms = new ArrayList<>();
    private final Map<Value, Long> knownIds = new HashMap<>();
    private long[] ids = new long[16];
    private @Nullable Value[] computed = new Value[16];
    private int slots;
    private final IntArrayList trail = new IntArrayList();

    Row(Dictionary dictionary, Budget.Meter meter) {
        this.dictionary = dictionary;
        this.meter = meter;
    }

    int newSlot() {
        if (slots == ids.length) {
            ids = Arrays.copyOf(ids, slots * 2);
            computed = Arrays.copyOf(computed, slots * 2);
        }
        return slots++;
    }

    /** A slot that always holds this term. */
    int constant(Value term) {
        int slot = newSlot();
        ids[slot] = COMPUTED;
        computed[slot] = term;
        return slot;
    }

    boolean isBound(int slot) {
        return ids[slot] != UNBOUND;
    }

    long id(int slot) {
        if (ids[slot] == COMPUTED) {
            ids[slot] = idOf(requireNonNull(computed[slot]));
        }
        return ids[slot];
    }

    @Nullable
    Value value(int slot) {
        return ids[slot] == COMPUTED ? computed[slot] : term(ids[slot]);
    }

    @Nullable
    Value term(long id) {
        return id == UNBOUND
                ? null
                : id >= FIRST_LOCAL ? localTerms.get((int) (id - FIRST_LOCAL)) : dictionary.term(id);
    }

    /** Whether the slot holds one of the store's IRIs or blank nodes, which equal nothing but themselves. */
    boolean holdsStoredResource(int slot) {
        return ids[slot] > 0 && ids[slot] < FIRST_LOCAL && !Ids.isLiteral(ids[slot]);
    }

    long idOf(Value term) {
        Long known = knownIds.get(term);
        if (known != null) {
            return known;
        }
        long id = dictionary.id(term);
        if (id == Ids.NONE) {
            id = FIRST_LOCAL + localTerms.size();
            localTerms.add(term);
        }
        meter.hold(160 + 2L * term.stringValue().length());
        knownIds.put(term, id);
        return id;
    }

    int mark() {
        return trail.size();
    }

    /** Unbinds every slot bound since the mark. */
    void undo(int mark) {
        while (trail.size() > mark) {
            ids[trail.popInt()] = UNBOUND;
        }
    }

    /** Puts an unbound slot on the trail, for an operator that will {@link #set} it many times. */
    void claim(int slot) {
        trail.add(slot);
    }

    void set(int slot, long id) {
        ids[slot] = id;
    }

    /** Binds a slot or, if it is bound, says whether it agrees. {@link #UNBOUND} agrees with anything. */
    boolean unify(int slot, long id) {
        if (id == UNBOUND || isBound(slot)) {
            return id == UNBOUND || id(slot) == id;
        }
        claim(slot);
        ids[slot] = id;
        return true;
    }

    boolean unify(int slot, @Nullable Value term) {
        if (term == null || isBound(slot)) {
            return term == null || term.equals(value(slot));
        }
        claim(slot);
        ids[slot] = COMPUTED;
        computed[slot] = term;
        return true;
    }

    /** Unifies each of the slots {@code to} with what the matching one of {@code from} holds. */
    boolean copy(int[] from, int[] to) {
        for (int i = 0; i < from.length; i++) {
            if (!(ids[from[i]] == COMPUTED ? unify(to[i], computed[from[i]]) : unify(to[i], ids[from[i]]))) {
                return false;
            }
        }
        return true;
    }
}
