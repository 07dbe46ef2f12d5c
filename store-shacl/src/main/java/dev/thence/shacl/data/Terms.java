package dev.thence.shacl.data;

import dev.thence.dictionary.Dictionary;
import dev.thence.join.IdSet;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.Value;

/** Gives every term an id: the dictionary's if it has one, and otherwise a local one, which no triple has. */
public final class Terms {
    private final Dictionary dictionary;
    private final KnownIds known;
    private final Object2LongMap<Value> constants = new Object2LongOpenHashMap<>();
    private final List<Value> locals = new ArrayList<>(0);

    public Terms(Dictionary dictionary) {
        this(dictionary, new KnownIds());
    }

    public Terms(Dictionary dictionary, KnownIds known) {
        this.known = known;
        this.dictionary = dictionary;
    }

    /** The id of a term of the shapes graph. It is remembered. */
    public long constant(Value term) {
        long id = known.get(term);
        id = id == Ids.NONE ? constants.getLong(term) : id;
        if (id == Ids.NONE) {
            id = id(term);
            constants.put(term, id);
            known.offer(term, id);
        }
        return id;
    }

    public long id(Value term) {
        long id = dictionary.id(term);
        return id != Ids.NONE ? id : constants.computeIfAbsent(term, this::newLocal);
    }

    private long newLocal(Object term) {
        locals.add((Value) term);
        return Ids.FIRST_LOCAL + Ids.like((Value) term, locals.size());
    }

    public static boolean isLocal(long id) {
        return id >= Ids.FIRST_LOCAL && id < Ids.FIRST_VALUE;
    }

    public Value term(long id) {
        return isLocal(id) ? locals.get((int) Ids.serial(id - Ids.FIRST_LOCAL) - 1) : dictionary.term(id);
    }

    public IdSet newSet() {
        return new IdSet(dictionary.end());
    }
}
