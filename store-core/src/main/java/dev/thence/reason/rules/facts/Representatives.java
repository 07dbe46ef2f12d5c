package dev.thence.reason.rules.facts;

import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the groups of equal names and of like restrictions in one state of the facts. See {@link Hidden}. A fact holds if it is
 * stored with the representatives of its terms in their places.
 */
public final class Representatives {

    private static final int MAX_REMEMBERED = 500_000;

    private final Facts.Reader reader;
    private final Long2LongOpenHashMap roots = new Long2LongOpenHashMap(0);
    private final boolean hasTwins;
    private final boolean hasAliases;

    public Representatives(Facts facts) {
        this.reader = facts.new Reader();
        this.hasTwins = reader.find(Scan.ANY, Hidden.TWIN, Scan.ANY);
        this.hasAliases = reader.find(Scan.ANY, Hidden.ALIAS, Scan.ANY);
    }

    public boolean hasGroups() {
        return hasEqualNames() || reader.find(Scan.ANY, Hidden.LIKE, Scan.ANY);
    }

    private boolean hasEqualNames() {
        return hasTwins || hasAliases;
    }

    /** The fact that ties a name to its parent, or null if it is a root. */
    public @Nullable Triple edge(long name) {
        return (hasAliases && reader.find(name, Hidden.ALIAS, Scan.ANY))
                        || (hasTwins && reader.find(name, Hidden.TWIN, Scan.ANY))
                ? new Triple(name, reader.p, reader.o)
                : null;
    }

    /** The representative of a name and of all that are equal to it. */
    public long root(long name) {
        long root = hasEqualNames() ? roots.get(name) : name;
        if (root == Ids.NONE) {
            Triple edge = edge(name);
            root = edge == null ? name : root(edge.o());
            if (roots.size() == MAX_REMEMBERED) {
                roots.clear();
            }
            roots.put(name, root);
        }
        return root;
    }

    public boolean isRoot(long name) {
        return root(name) == name;
    }

    /** A name, and those below it by some kinds of edge. */
    public LongList descendants(long name, long... edges) {
        LongList names = LongArrayList.of(name);
        for (int i = 0; hasEqualNames() && i < names.size(); i++) {
            for (long edge : edges) {
                names.addAll(reader.list(Scan.ANY, edge, names.getLong(i)));
            }
        }
        return names;
    }

    /** A name, and all that are equal to it. */
    public LongList names(long name) {
        return descendants(root(name), Hidden.TWIN, Hidden.ALIAS);
    }

    /** About how many children a name has by one kind of edge. */
    public long children(long name, long edge) {
        return (edge == Hidden.TWIN ? hasTwins : hasAliases)
                ? reader.open(Scan.ANY, edge, name, true, true).estimate()
                : 0;
    }

    /** The restriction that stands for a term, which is the term itself unless it is like another. */
    public long restriction(long term) {
        return Ids.isBlank(term) && reader.find(term, Hidden.LIKE, Scan.ANY) ? reader.o : term;
    }

    /** Whether a triple holds, though it may not be stored. */
    public boolean holds(long s, long p, long o, long equivalentClass) {
        long subject = root(s);
        long predicate = root(p);
        long object = root(o);
        boolean ofClasses = predicate == equivalentClass;
        return reader.find(subject, predicate, object)
                || ((ofClasses || Vocabulary.hasClassForObject(predicate))
                        && reader.find(ofClasses ? restriction(subject) : subject, predicate, restriction(object)));
    }
}
