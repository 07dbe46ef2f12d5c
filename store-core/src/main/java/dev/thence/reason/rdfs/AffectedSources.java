package dev.thence.reason.rdfs;

import static dev.thence.term.Vocabulary.DATATYPE;
import static dev.thence.term.Vocabulary.DOMAIN;
import static dev.thence.term.Vocabulary.LITERAL;
import static dev.thence.term.Vocabulary.MEMBER;
import static dev.thence.term.Vocabulary.MEMBERSHIP_PROPERTY;
import static dev.thence.term.Vocabulary.PROPERTY;
import static dev.thence.term.Vocabulary.RANGE;
import static dev.thence.term.Vocabulary.RESOURCE;
import static dev.thence.term.Vocabulary.SUB_CLASS_OF;
import static dev.thence.term.Vocabulary.SUB_PROPERTY_OF;
import static dev.thence.term.Vocabulary.TYPE;

import dev.thence.limit.Cancellation;
import dev.thence.quad.SupportCounts;
import dev.thence.storage.Cursor;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sources whose consequences could depend on some edges, by running the RDFS rules backwards from those
 * edges. The result is a set of shapes, each a predicate with one object or with any. It may cover more sources than it
 * must, but never fewer.
 */
public final class AffectedSources implements Serializable {
    /** Gives the subjects of the edges that have a predicate and an object. */
    @FunctionalInterface
    public interface EdgesTo {
        long[] subjects(long predicate, long object);
    }

    private static final long serialVersionUID = 1;

    private static final long ANY = Ids.NONE;

    private record Shape(long predicate, long object) {}

    private final Long2ObjectOpenHashMap<LongOpenHashSet> objectsByPredicate = new Long2ObjectOpenHashMap<>();
    private final transient ArrayDeque<Shape> unexplored = new ArrayDeque<>();
    private boolean everything;

    /** The sources that could yield a fact. */
    AffectedSources(Triple fact, EdgesTo edges) {
        // A reflexive fact follows from any mention of a class or a property.
        everything = fact.s() == fact.o();
        add(fact.p(), fact.o());
        exploreAll(edges, () -> {});
    }

    /** The sources that could use some edges. */
    public AffectedSources(Collection<Triple> changed, EdgesTo edges, Cancellation cancellation) {
        for (Triple edge : changed) {
            long subject = edge.s();
            long predicate = edge.p();
            if (predicate == SUB_CLASS_OF) {
                add(TYPE, subject);
            } else {
                add(subject, ANY);
            }
            if (predicate == SUB_CLASS_OF || predicate == SUB_PROPERTY_OF) {
                add(predicate, subject);
            }
        }
        exploreAll(edges, cancellation);
    }

    private void exploreAll(EdgesTo edges, Cancellation cancellation) {
        while (!everything && !unexplored.isEmpty()) {
            cancellation.check();
            explore(unexplored.remove(), edges);
        }
    }

    private void add(long p, long o) {
        everything |= followsFromAnything(p, o);
        if (objectsByPredicate.computeIfAbsent(p, key -> new LongOpenHashSet(2)).add(o)) {
            unexplored.add(new Shape(p, o));
        }
    }

    /** Whether a source of any shape can yield this shape, through the rules that need no edge. */
    private static boolean followsFromAnything(long p, long o) {
        if (p == TYPE) {
            return o == ANY
                    || o == RESOURCE
                    || o == PROPERTY
                    || o == MEMBERSHIP_PROPERTY
                    || o == Ids.PROPOSITION
                    || o == DATATYPE;
        }
        if (p == SUB_PROPERTY_OF) {
            return o == ANY || o == MEMBER;
        }
        return p == MEMBER
                || (p == RANGE && o == Ids.PROPOSITION)
                || ((p == SUB_CLASS_OF || p == DOMAIN || p == RANGE) && (o == ANY || o == RESOURCE));
    }

    private void explore(Shape shape, EdgesTo edges) {
        long p = shape.predicate;
        long o = shape.object;
        for (long sub : edges.subjects(SUB_PROPERTY_OF, p)) {
            // rdfs7. Any class or property yields a reflexive fact, which such an edge would carry over to p.
            everything |= sub == SUB_CLASS_OF || sub == SUB_PROPERTY_OF;
            add(sub, o);
        }
        if (p == TYPE) {
            for (long property : edges.subjects(DOMAIN, o)) {
                add(property, ANY);
            }
            for (long property : edges.subjects(RANGE, o)) {
                add(property, ANY);
            }
        }
        if (p == TYPE || p == SUB_CLASS_OF || p == SUB_PROPERTY_OF) {
            for (long sub : edges.subjects(p == TYPE ? SUB_CLASS_OF : p, o)) {
                add(p, sub);
            }
        }
        if (p == SUB_CLASS_OF && o == LITERAL) {
            add(TYPE, DATATYPE);
        }
    }

    /** The predicates that such sources can have, or null if they can have any. */
    public @Nullable LongSet predicates() {
        return everything ? null : objectsByPredicate.keySet();
    }

    public boolean includes(long p, long o) {
        LongOpenHashSet objects = objectsByPredicate.get(p);
        return everything || (objects != null && (objects.contains(ANY) || objects.contains(o)));
    }

    /** Finds the asserted quads of these shapes in a POSG index. */
    void scan(Cursor posg, QuadConsumer out) {
        if (everything) {
            scan(posg, ANY, ANY, out);
            return;
        }
        objectsByPredicate.long2ObjectEntrySet().fastForEach(entry -> {
            long[] objects = entry.getValue().contains(ANY)
                    ? new long[] {ANY}
                    : entry.getValue().toLongArray();
            Arrays.sort(objects);
            for (long o : objects) {
                scan(posg, entry.getLongKey(), o, out);
            }
        });
    }

    private static void scan(Cursor posg, long p, long o, QuadConsumer out) {
        for (boolean more = posg.seek(p, o, 0, 0);
                more && (p == ANY || posg.k0 == p) && (o == ANY || posg.k1 == o);
                more = posg.next()) {
            if (SupportCounts.isAsserted(posg.value)) {
                out.accept(posg.k2, posg.k0, posg.k1, posg.k3);
            }
        }
    }
}
