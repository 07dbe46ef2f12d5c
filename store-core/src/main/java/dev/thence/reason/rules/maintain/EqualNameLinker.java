package dev.thence.reason.rules.maintain;

import dev.thence.quad.Hidden;
import dev.thence.quad.RuleClosure;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.FactRows;
import dev.thence.reason.rules.facts.Representatives;
import dev.thence.storage.Rows;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Joins the groups of equal names that some {@code owl:sameAs} facts link, by giving all their roots but one a parent. This is a
 * union-find whose edges are facts with derivations, so a deletion splits a group as it retracts any other conclusion. The facts of a
 * name are then copied to its parent, which is the rewriting of Motik, Nenov, Piro and Horrocks (2015), but for the old facts staying.
 *
 * <p>In a small group the parent's facts are copied back too, as that costs little room and scans are then as fast as ever. So they
 * are for the standard's own names, which the rules have as constants, and for a literal below a name that is none.
 */
final class EqualNameLinker {

    /** The most links that one round takes into the heap. */
    private static final long MAX_LINKS = Runtime.getRuntime().maxMemory() / 2000;

    /** An edge rests on the one before it, and a deletion takes a round for each. So no chain of them is longer than this. */
    private static final int MAX_CHAIN = 1024;

    private static final List<String> STANDARD = List.of(RDF.NAMESPACE, RDFS.NAMESPACE, OWL.NAMESPACE, XSD.NAMESPACE);

    /** A root is of the first kind that its group has, so that its triples are legal RDF if any member's are. */
    private enum Kind {
        STANDARD,
        IRI,
        BLANK,
        LITERAL
    }

    private record Link(Root other, long rank) {}

    private final class Root {
        final long name;
        final Kind kind;
        final long aliases;
        final List<Link> links = new ArrayList<>(2);
        boolean measured;
        boolean inSmallGroup;
        boolean placed;
        int chain;
        long rank;

        Root(long name) {
            this.name = name;
            this.kind = Ids.isObjectOnly(name)
                    ? Kind.LITERAL
                    : Ids.isBlank(name) ? Kind.BLANK : isStandard(name) ? Kind.STANDARD : Kind.IRI;
            this.aliases = groups.children(name, Hidden.ALIAS);
        }
    }

    private final Representatives groups;
    private final Materialization.Resources resources;
    private final Long2ObjectMap<Root> roots = new Long2ObjectOpenHashMap<>();

    EqualNameLinker(Representatives groups, Materialization.Resources resources) {
        this.groups = groups;
        this.resources = resources;
    }

    private boolean isStandard(long iri) {
        return STANDARD.stream().anyMatch(resources.terms().term(iri).stringValue()::startsWith);
    }

    /**
     * Chooses edges for some proposed ones, and gives the roots that have gained children. A link whose end has got a parent is
     * proposed again once it has been copied to that parent.
     */
    LongList link(Rows proposed, CandidateFacts chosen, CandidateFacts deferred) {
        for (long taken = 0; proposed.next(); resources.tempSpace().check()) {
            long s = proposed.key(FactRows.SUBJECT);
            long o = proposed.key(FactRows.OBJECT);
            long rank = RuleClosure.rank(proposed.value);
            if (!groups.isRoot(s) || !groups.isRoot(o)) {
                continue;
            }
            if (taken++ < MAX_LINKS) {
                Root first = roots.computeIfAbsent(s, Root::new);
                Root second = roots.computeIfAbsent(o, Root::new);
                first.links.add(new Link(second, rank));
                second.links.add(new Link(first, rank));
            } else {
                deferred.add(s, Hidden.TWIN, o, rank, false);
            }
        }
        List<Root> inOrder = new ArrayList<>(roots.values());
        inOrder.sort(Comparator.<Root, Kind>comparing(root -> root.kind)
                .thenComparingLong(root -> -root.aliases)
                .thenComparingInt(root -> -root.links.size())
                .thenComparingLong(root -> root.name));
        LongList parents = new LongArrayList();
        for (Root root : inOrder) {
            if (!root.measured) {
                measure(root);
            }
            if (!root.placed && adopt(root, chosen)) {
                parents.add(root.name);
            }
        }
        return parents;
    }

    /** Finds out whether the group that a root is about to be in is small. */
    private void measure(Root start) {
        List<Root> linked = new ArrayList<>(List.of(start));
        start.measured = true;
        long names = 0;
        for (int i = 0; i < linked.size(); i++) {
            Root root = linked.get(i);
            names += names > resources.maxTwins()
                    ? 0
                    : root.aliases + groups.descendants(root.name, Hidden.TWIN).size();
            for (Link link : root.links) {
                if (!link.other.measured) {
                    link.other.measured = true;
                    linked.add(link.other);
                }
            }
        }
        for (Root root : linked) {
            root.inSmallGroup = names <= resources.maxTwins();
        }
    }

    /** Makes a root the parent of the others that links lead to, breadth first. Says whether there were any. */
    private boolean adopt(Root parent, CandidateFacts chosen) {
        List<Root> reached = new ArrayList<>(List.of(parent));
        parent.placed = true;
        for (int i = 0; i < reached.size() && reached.get(i).chain < MAX_CHAIN; i++) {
            Root via = reached.get(i);
            for (Link link : via.links) {
                Root child = link.other;
                if (!child.placed) {
                    child.placed = true;
                    child.chain = via.chain + 1;
                    child.rank = Math.max(link.rank, via.rank + 1);
                    chosen.add(
                            child.name,
                            needsCopies(child, parent) ? Hidden.TWIN : Hidden.ALIAS,
                            parent.name,
                            child.rank,
                            false);
                    reached.add(child);
                }
            }
        }
        return reached.size() > 1;
    }

    private boolean needsCopies(Root child, Root parent) {
        return child.inSmallGroup
                || child.kind == Kind.STANDARD
                || (parent.kind != Kind.LITERAL
                        && groups.descendants(child.name, Hidden.TWIN)
                                .longStream()
                                .anyMatch(Ids::isObjectOnly));
    }
}
