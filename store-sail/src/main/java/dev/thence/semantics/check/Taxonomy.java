package dev.thence.semantics.check;

import dev.thence.quad.TripleView;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.OWL;

/**
 * Which classes lie within which, by {@code rdfs:subClassOf} and by what OWL says of classes: equivalence,
 * intersection, union, and the domain of a property that a restriction demands. It looks at classes alone, and at no
 * individual.
 */
final class Taxonomy {

    private final TripleView asserted;
    private final TripleView closed;
    private final ClassExpressions expressions;
    private final long equivalent;
    private final Long2ObjectOpenHashMap<LongSet> above = new Long2ObjectOpenHashMap<>();

    /** For each class, the unions that it is a member of. */
    private final Long2ObjectOpenHashMap<LongList> unions = new Long2ObjectOpenHashMap<>();

    Taxonomy(TripleView asserted, TripleView closed) {
        this.asserted = asserted;
        this.closed = closed;
        this.expressions = new ClassExpressions(asserted);
        this.equivalent = asserted.id(OWL.EQUIVALENTCLASS);
        asserted.each(TripleView.ANY, asserted.id(OWL.UNIONOF), TripleView.ANY, (union, p, list) -> {
            for (long member : expressions.members(union, OWL.UNIONOF)) {
                unions.computeIfAbsent(member, key -> new LongArrayList()).add(union);
            }
        });
    }

    /** The class itself, and those that it is stated or defined to lie within. */
    LongSet superclasses(long type) {
        LongSet known = above.get(type);
        if (known == null) {
            LongSet found = new LongOpenHashSet(LongList.of(type));
            for (LongArrayList open = LongArrayList.of(type); !open.isEmpty(); ) {
                parents(open.popLong()).filter(found::add).forEach(open::add);
            }
            above.put(type, found);
            known = found;
        }
        return known;
    }

    private LongStream parents(long type) {
        return Stream.of(
                        closed.objects(type, Vocabulary.SUB_CLASS_OF),
                        asserted.objects(type, equivalent),
                        asserted.subjects(equivalent, type),
                        expressions.members(type, OWL.INTERSECTIONOF),
                        unions.getOrDefault(type, LongList.of()).toLongArray(),
                        demandedDomains(type))
                .flatMapToLong(LongStream::of);
    }

    private long[] demandedDomains(long restriction) {
        boolean demands = Stream.of(OWL.SOMEVALUESFROM, OWL.HASVALUE)
                .anyMatch(kind -> asserted.holds(restriction, asserted.id(kind), TripleView.ANY));
        return demands
                ? LongStream.of(asserted.objects(restriction, asserted.id(OWL.ONPROPERTY)))
                        .flatMap(property -> LongStream.of(closed.objects(property, Vocabulary.SUB_PROPERTY_OF)))
                        .flatMap(property -> LongStream.of(closed.objects(property, Vocabulary.DOMAIN)))
                        .toArray()
                : new long[0];
    }

    boolean isSubclass(long sub, long type) {
        return superclasses(sub).contains(type)
                || (!unions.isEmpty() && CycleSafeSearch.succeeds(goals -> isSubclass(sub, type, goals)));
    }

    /** A union lies within whatever all of its members do. */
    private boolean isSubclass(long sub, long type, CycleSafeSearch goals) {
        LongSet supers = superclasses(sub);
        return supers.contains(type)
                || supers.longStream().anyMatch(union -> {
                    long[] members = expressions.members(union, OWL.UNIONOF);
                    return members.length > 0
                            && LongStream.of(members).noneMatch(supers::contains)
                            && goals.holds(
                                    union,
                                    () -> LongStream.of(members).allMatch(member -> isSubclass(member, type, goals)));
                });
    }

    /**
     * Whether a node of these types may be taken for a member of a class, by the class's definition. A restriction is a
     * matter of the node's values, not of its types, and so gets the benefit of the doubt.
     */
    boolean admits(long type, long[] types) {
        return CycleSafeSearch.succeeds(goals -> admits(type, types, goals));
    }

    private boolean admits(long type, long[] types, CycleSafeSearch goals) {
        return LongStream.of(types).anyMatch(each -> isSubclass(each, type))
                || goals.holds(type, () -> meetsDefinition(type, types, goals));
    }

    private boolean meetsDefinition(long type, long[] types, CycleSafeSearch goals) {
        long[] all = expressions.members(type, OWL.INTERSECTIONOF);
        long[] any = expressions.members(type, OWL.UNIONOF);
        return (Ids.isBlank(type) && all.length + any.length == 0)
                || (all.length > 0 && LongStream.of(all).allMatch(part -> admits(part, types, goals)))
                || LongStream.concat(LongStream.of(any), LongStream.of(asserted.objects(type, equivalent)))
                        .anyMatch(part -> admits(part, types, goals));
    }

    /** Whether the store only uses a class, or one above it, and says nothing of what it is. */
    boolean isPartlyUnknown(long type) {
        return superclasses(type)
                .longStream()
                .anyMatch(each -> Ids.isIri(each) && !isBuiltIn(each) && !isDescribed(each));
    }

    /** Whether more is said of a class than that it is one. */
    boolean isDescribed(long type) {
        return asserted.count(type, TripleView.ANY, TripleView.ANY)
                > asserted.count(type, Vocabulary.TYPE, TripleView.ANY);
    }

    /** OWL's tools write such a declaration for each foreign class that a file uses. */
    boolean isStub(long type) {
        return asserted.holds(type, Vocabulary.TYPE, asserted.id(OWL.CLASS)) && !isDescribed(type);
    }

    private boolean isBuiltIn(long type) {
        return Vocabulary.NAMESPACES.stream().anyMatch(asserted.term(type).stringValue()::startsWith);
    }
}
