package dev.thence.reason.rules.maintain;

import dev.thence.quad.Hidden;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.eval.BackwardCheck;
import dev.thence.reason.rules.facts.CandidateFacts;
import dev.thence.reason.rules.facts.FactSpool;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.facts.Representatives;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which restrictions OWL's rules work on. RDF writes a new blank node for each use of {@code :partOf some :Heart}, and by the
 * rules all of those are subclasses of one another. So one of them is {@link Hidden#ON} its property, and the others are
 * {@link Hidden#LIKE} that one.
 *
 * <p>The invariant is that each restriction is on all of its properties, unless it has just one property and one filler, and is like
 * another. Any restriction may be on its properties as well, which costs only time and room.
 */
final class RestrictionGrouper {

    /** What a restriction says: its property, and its filler by {@code owl:someValuesFrom} or the like. */
    private record Definition(long property, long kind, long filler) {}

    private final Facts.Reader reader;
    private final Facts.Reader candidates;
    private final Representatives groups;
    private final BackwardCheck support;
    private final LongSet propertyClasses = LongOpenHashSet.of(Vocabulary.PROPERTY);
    private final LongSet classClasses = LongOpenHashSet.of(Vocabulary.CLASS);
    private final long onProperty;
    private final long restrictionClass;
    private final long[] kinds;

    RestrictionGrouper(Program program, RuleJoin join, RuleTerms terms) {
        this.reader = join.reader();
        this.candidates = join.reader();
        this.groups = join.representatives();
        this.support = new BackwardCheck(program, join);
        propertyClasses.addAll(LongList.of(terms.id(OWL.OBJECTPROPERTY), terms.id(OWL.DATATYPEPROPERTY)));
        classClasses.add(terms.id(OWL.CLASS));
        this.onProperty = terms.id(OWL.ONPROPERTY);
        this.restrictionClass = terms.id(OWL.RESTRICTION);
        this.kinds = Stream.of(OWL.SOMEVALUESFROM, OWL.ALLVALUESFROM, OWL.HASVALUE)
                .mapToLong(terms::id)
                .toArray();
    }

    /**
     * Decides on the restrictions of which it has been proposed that they are on a property. Some must wait a round for the decision on
     * another.
     *
     * @param mayGroup false in a closure that lies on another, whose groups it must not change
     */
    void group(FactSpool proposed, boolean mayGroup, CandidateFacts chosen, CandidateFacts deferred) {
        LongSet undecided = new LongLinkedOpenHashSet();
        proposed.forEach((s, p, o) -> undecided.add(s));
        Map<Definition, Long> leaders = new HashMap<>();
        LongSet newLeaders = new LongOpenHashSet();
        LongList waiting = new LongArrayList();
        undecided.forEach((long node) -> {
            Definition definition = definition(node);
            long like = groups.restriction(node);
            if (definition != null && like != node && canStandFor(like, node)) {
                return;
            }
            if (definition == null || like != node || !mayGroup || reader.find(node, Hidden.ON, Scan.ANY)) {
                putOnProperties(node, chosen);
            } else if (undecided.contains(definition.filler)) {
                waiting.add(node);
            } else {
                Definition shared =
                        new Definition(definition.property, definition.kind, groups.restriction(definition.filler));
                long leader = leaders.computeIfAbsent(shared, key -> leader(key, node));
                if (leader == node) {
                    newLeaders.add(node);
                }
                follow(node, leader, newLeaders.contains(leader), chosen, waiting);
            }
        });
        // Restrictions whose fillers go round in a circle would wait for ever.
        boolean stuck = waiting.size() == undecided.size();
        waiting.forEach((long node) -> putOnProperties(node, stuck ? chosen : deferred));
    }

    private void follow(long node, long leader, boolean leaderIsNew, CandidateFacts chosen, LongList waiting) {
        long rank = leaderIsNew || !canStandFor(leader, node)
                ? -1
                : support.find(node, Hidden.LIKE, leader, Long.MAX_VALUE, false);
        if (rank >= 0) {
            chosen.add(node, Hidden.LIKE, leader, rank + 1, false);
        } else if (leaderIsNew && leader != node) {
            waiting.add(node);
        } else {
            putOnProperties(node, chosen);
        }
    }

    /** A user's rule may ask for the class {@code owl:Restriction}, and must then find the representative. */
    private boolean canStandFor(long representative, long node) {
        return reader.find(representative, Vocabulary.TYPE, restrictionClass)
                || !reader.find(node, Vocabulary.TYPE, restrictionClass);
    }

    /** Null unless it is a blank node with one property and one filler. */
    private @Nullable Definition definition(long node) {
        LongList properties = Ids.isBlank(node) ? reader.list(node, onProperty, Scan.ANY) : LongList.of();
        List<Definition> found = new ArrayList<>(1);
        for (long kind : properties.size() == 1 ? kinds : new long[0]) {
            reader.list(node, kind, Scan.ANY)
                    .forEach((long filler) -> found.add(new Definition(properties.getLong(0), kind, filler)));
        }
        return found.size() == 1 ? found.get(0) : null;
    }

    /** A restriction that has a definition and is on its property already, or else the given one. */
    private long leader(Definition definition, long otherwise) {
        LongList fillers = LongArrayList.of(definition.filler);
        fillers.addAll(
                Ids.isBlank(definition.filler)
                        ? reader.list(definition.filler, Hidden.SUBCLASSES_FOR, Scan.ANY)
                        : LongList.of());
        for (long filler : fillers) {
            for (boolean more = candidates.find(Scan.ANY, definition.kind, filler); more; more = candidates.next()) {
                if (reader.find(candidates.s, Hidden.ON, definition.property)
                        && groups.restriction(candidates.s) == candidates.s) {
                    return candidates.s;
                }
            }
        }
        return otherwise;
    }

    private void putOnProperties(long node, CandidateFacts out) {
        for (boolean more = reader.find(node, onProperty, Scan.ANY); more; more = reader.next()) {
            out.add(node, Hidden.ON, reader.o, reader.rank + 1, false);
        }
    }

    /** Proposes again the restrictions that a retracted fact may have let be like another. */
    void release(long s, long p, long o, CandidateFacts proposed) {
        if (p == Hidden.LIKE) {
            putOnProperties(s, proposed);
        } else if (p == Vocabulary.TYPE && o == restrictionClass) {
            reader.list(Scan.ANY, Hidden.LIKE, s).forEach((long member) -> putOnProperties(member, proposed));
        }
    }

    /**
     * Like restrictions are subclasses of one another only once their property or their filler is known to be a property or a class.
     * Given a new fact that may make it known, this lists the choices that were made without it. It must read the state before.
     */
    void reconsider(long s, long type, CandidateFacts retracting) {
        boolean property = propertyClasses.contains(type);
        if ((!property && !classClasses.contains(type))
                || reader.find(s, property ? Vocabulary.SUB_PROPERTY_OF : Vocabulary.SUB_CLASS_OF, s)) {
            return;
        }
        LongList nodes = new LongArrayList(0);
        for (long predicate : property ? new long[] {onProperty} : kinds) {
            nodes.addAll(reader.list(Scan.ANY, predicate, s));
        }
        for (long node : nodes.size() < 2 ? LongList.of() : nodes) {
            Definition definition = definition(node);
            if (definition != null
                    && !reader.find(definition.property, Vocabulary.SUB_PROPERTY_OF, definition.property)
                    && !reader.find(definition.filler, Vocabulary.SUB_CLASS_OF, definition.filler)) {
                retracting.add(node, Hidden.ON, definition.property, 1, false);
            }
        }
    }
}
