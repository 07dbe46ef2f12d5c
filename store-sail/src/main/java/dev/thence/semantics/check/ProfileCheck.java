package dev.thence.semantics.check;

import com.google.common.collect.ImmutableMap;
import dev.thence.quad.TripleView;
import dev.thence.semantics.Finding;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/**
 * Finds the axioms that lie outside the profile OWL 2 RL, by section 4.2 of OWL 2 Profiles. The rules draw only true conclusions from
 * those, but not all. That something is a subclass or a member of {@code owl:Thing} is outside the grammar too, and is not reported, as
 * nothing is missed by it.
 */
public final class ProfileCheck {

    /** Where a class expression stands: as what an axiom's members are found by, or as what is concluded of them. */
    private enum Side {
        SUBCLASS,
        SUPERCLASS;

        Side opposite() {
            return this == SUBCLASS ? SUPERCLASS : SUBCLASS;
        }
    }

    private record Use(long expression, Side side) {}

    private static final String NO_MEMBERS =
            " as a subclass or in a definition: nothing is inferred to be a member by it";

    /** What is outside the profile in a subclass, and in a superclass, with what is then missed. */
    private static final Map<IRI, String> NOT_IN_SUBCLASS = ImmutableMap.of(
            OWL.ALLVALUESFROM, "owl:allValuesFrom" + NO_MEMBERS,
            OWL.COMPLEMENTOF, "owl:complementOf" + NO_MEMBERS,
            OWL.MAXCARDINALITY, "a cardinality" + NO_MEMBERS,
            OWL.MAXQUALIFIEDCARDINALITY, "a cardinality" + NO_MEMBERS);

    private static final Map<IRI, String> NOT_IN_SUPERCLASS = ImmutableMap.of(
            OWL.SOMEVALUESFROM, "owl:someValuesFrom as a superclass: that a member has such a value is not inferred",
            OWL.UNIONOF, "owl:unionOf as a superclass: which part a member is in is not inferred",
            OWL.ONEOF, "owl:oneOf as a superclass: which of the individuals a member is, is not inferred");

    private static final String BY_COUNTING = "a minimum or exact cardinality: nothing is inferred from it";

    private static final Map<IRI, String> NOWHERE = ImmutableMap.of(
            OWL.MINCARDINALITY, BY_COUNTING,
            OWL.MINQUALIFIEDCARDINALITY, BY_COUNTING,
            OWL.CARDINALITY, BY_COUNTING,
            OWL.QUALIFIEDCARDINALITY, BY_COUNTING,
            OWL.HASSELF, "owl:hasSelf: nothing is inferred from it",
            OWL.ONDATATYPE, "a datatype with facets: which literals are in it is not inferred",
            OWL.DATATYPECOMPLEMENTOF, "owl:datatypeComplementOf: which literals are in it is not inferred");

    private final TripleView asserted;
    private final ClassExpressions classes;
    private final Consumer<Finding> out;

    public ProfileCheck(TripleView asserted, Consumer<Finding> out) {
        this.asserted = asserted;
        this.classes = new ClassExpressions(asserted);
        this.out = out;
    }

    public void run() {
        axioms(RDFS.SUBCLASSOF, (s, o) -> List.of(new Use(s, Side.SUBCLASS), new Use(o, Side.SUPERCLASS)));
        axioms(
                OWL.EQUIVALENTCLASS,
                (s, o) -> Stream.of(Side.values())
                        .flatMap(side -> Stream.of(new Use(s, side), new Use(o, side)))
                        .toList());
        axioms(OWL.DISJOINTWITH, (s, o) -> List.of(new Use(s, Side.SUBCLASS), new Use(o, Side.SUBCLASS)));
        axioms(OWL.HASKEY, (s, o) -> List.of(new Use(s, Side.SUBCLASS)));
        Stream.of(RDFS.DOMAIN, RDFS.RANGE)
                .forEach(each -> axioms(each, (s, o) -> List.of(new Use(o, Side.SUPERCLASS))));
        axioms(
                OWL.MEMBERS,
                (s, o) -> asserted.holds(s, Vocabulary.TYPE, asserted.id(OWL.ALLDISJOINTCLASSES))
                        ? uses(classes.members(s, OWL.MEMBERS), Side.SUBCLASS)
                        : List.of());
        definitions();
        each(
                OWL.DISJOINTUNIONOF,
                TripleView.ANY,
                (s, p, o) -> report("owl:disjointUnionOf: nothing is inferred from it", s, p, o));
        each(
                RDF.TYPE,
                asserted.id(OWL.REFLEXIVEPROPERTY),
                (s, p, o) -> report(
                        "a reflexive property: that it leads from each node to itself is not inferred", s, p, o));
    }

    /** An anonymous class may be given to a node, and a named one may be defined as OWL 1 did it, with no owl:equivalentClass. */
    private void definitions() {
        Set<IRI> constructors = new LinkedHashSet<>(
                List.of(OWL.ONPROPERTY, OWL.INTERSECTIONOF, OWL.UNIONOF, OWL.ONEOF, OWL.COMPLEMENTOF));
        LongSet seen = new LongOpenHashSet();
        constructors.forEach(constructor -> each(constructor, TripleView.ANY, (s, p, o) -> {
            if (!seen.add(s)) {
                return;
            }
            Set<String> faults = faults(
                    Ids.isBlank(s)
                            ? List.of(new Use(s, Side.SUPERCLASS))
                            : List.of(new Use(s, Side.SUBCLASS), new Use(s, Side.SUPERCLASS)),
                    s);
            if (Ids.isBlank(s)) {
                each(
                        RDF.TYPE,
                        s,
                        (member, type, expression) -> faults.forEach(fault -> report(fault, member, type, expression)));
            } else {
                faults.forEach(fault -> report(fault, s, p, o));
            }
        }));
    }

    private void each(IRI predicate, long object, TripleView.Triples action) {
        asserted.each(TripleView.ANY, asserted.id(predicate), object, action);
    }

    private void axioms(IRI predicate, BiFunction<Long, Long, List<Use>> uses) {
        each(
                predicate,
                TripleView.ANY,
                (s, p, o) -> faults(uses.apply(s, o), Ids.NONE).forEach(fault -> report(fault, s, p, o)));
    }

    private void report(String fault, long s, long p, long o) {
        out.accept(new Finding(
                Finding.Severity.PROFILE,
                "outside-rl",
                asserted.term(s),
                fault,
                List.of(),
                List.of(FactDecoder.fact(asserted, s, p, o))));
    }

    private static List<Use> uses(long[] expressions, Side side) {
        return LongStream.of(expressions).mapToObj(each -> new Use(each, side)).toList();
    }

    private long[] values(long node, IRI property) {
        return asserted.objects(node, asserted.id(property));
    }

    /** What is outside the profile in some expressions, at any depth. It looks into no named class but the one that is given. */
    private Set<String> faults(List<Use> outermost, long defined) {
        Set<String> faults = new LinkedHashSet<>();
        Set<Use> seen = new HashSet<>();
        for (Deque<Use> open = new ArrayDeque<>(outermost); !open.isEmpty(); ) {
            Use use = open.remove();
            if ((Ids.isBlank(use.expression) || use.expression == defined) && seen.add(use)) {
                judge(use, faults, open);
            } else if (use.side == Side.SUBCLASS
                    && use.expression == asserted.id(OWL.THING)
                    && outermost.contains(use)) {
                faults.add("owl:Thing as a subclass: a node is its member only if some class of the node is declared");
            }
        }
        return faults;
    }

    private void judge(Use use, Set<String> faults, Deque<Use> parts) {
        long node = use.expression;
        for (Map<IRI, String> outside :
                List.of(NOWHERE, use.side == Side.SUBCLASS ? NOT_IN_SUBCLASS : NOT_IN_SUPERCLASS)) {
            outside.forEach((constructor, fault) ->
                    faults.addAll(values(node, constructor).length > 0 ? List.of(fault) : List.of()));
        }
        for (IRI maximum : use.side == Side.SUPERCLASS
                ? List.of(OWL.MAXCARDINALITY, OWL.MAXQUALIFIEDCARDINALITY)
                : List.<IRI>of()) {
            if (LongStream.of(values(node, maximum))
                    .anyMatch(number -> !asserted.term(number).stringValue().matches("\\+?0*[01]"))) {
                faults.add("a maximum cardinality above 1: nothing is inferred from it");
            }
        }
        Stream.of(OWL.INTERSECTIONOF, OWL.UNIONOF)
                .forEach(list -> parts.addAll(uses(classes.members(node, list), use.side)));
        Stream.of(OWL.SOMEVALUESFROM, OWL.ALLVALUESFROM)
                .forEach(filler -> parts.addAll(uses(values(node, filler), use.side)));
        Stream.of(OWL.COMPLEMENTOF, OWL.ONCLASS, OWL.ONDATARANGE)
                .forEach(inverted -> parts.addAll(uses(values(node, inverted), use.side.opposite())));
    }
}
