package dev.thence.semantics.check;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.thence.Regime;
import dev.thence.geometry.literal.Serialization;
import dev.thence.quad.TripleView;
import dev.thence.reason.rdfs.Consequences;
import dev.thence.reason.rdfs.Schema;
import dev.thence.reason.rdfs.Triple;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.semantics.proof.RdfsProver;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import dev.thence.term.Vocabulary;
import dev.thence.term.xsd.DataValue;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;

/** Finds what makes data inconsistent. In RDF and RDFS only datatypes can. */
public final class DatatypeClashes {
    /** Stand-ins for any subject and any literal, when working out what a predicate demands. */
    private static final long SOME_SUBJECT = Ids.FIRST_PLACEHOLDER;

    private static final long SOME_OBJECT = Ids.FIRST_PLACEHOLDER + 4;

    private final Snapshot snapshot;
    private final Regime regime;
    private final Datatypes datatypes;
    private final Budget budget;
    private final TripleView view;
    private final Schema schema;
    private final Consumer<Finding> out;
    private final Map<Long, IRI> recognised = new TreeMap<>();
    private final Long2ObjectOpenHashMap<List<IRI>> demands = new Long2ObjectOpenHashMap<>();
    private final Map<List<Long>, Set<Fact>> reasons = new HashMap<>();
    private final RdfsProver prover;
    private final LongList geometries = new LongArrayList();

    public DatatypeClashes(
            Snapshot snapshot, Regime regime, Datatypes datatypes, Budget budget, Consumer<Finding> out) {
        this.snapshot = snapshot;
        this.regime = regime;
        this.datatypes = datatypes.withDirections();
        this.budget = budget;
        this.view = new TripleView(snapshot, regime, budget);
        this.schema = snapshot.edges().now();
        this.out = out;
        this.prover = new RdfsProver(snapshot, budget);
        this.datatypes.iris().forEach(iri -> recognised.put(view.id(iri), iri));
        recognised.remove(Ids.NONE);
    }

    /** The geometry literals that it has come across, so that their check need not go through all literals again. */
    public LongList geometries() {
        return geometries;
    }

    public void run() {
        new TripleView(snapshot, Regime.SIMPLE, budget).eachLiteral(this::judge);
        if (regime != Regime.SIMPLE) {
            recognised.keySet().forEach(this::nodesOf);
        }
        if (regime == Regime.RDFS) {
            recognised.keySet().forEach(this::subclassesOf);
        }
    }

    private void report(String kind, Value focus, String topic, List<? extends Value> terms, Collection<Fact> triples) {
        out.accept(new Finding(
                Finding.Severity.INCONSISTENCY, kind, focus, topic, List.copyOf(terms), List.copyOf(triples)));
    }

    private void judge(long id, Long2LongMap subjectByPredicate) {
        // A literal inside a triple term can be ill-typed, but is in the range of no predicate.
        if (!(Iterables.getLast(Rdf12.leaves(view.term(id)).toList()) instanceof Literal literal)) {
            return;
        }
        if (Serialization.of(literal) != null && !Ids.isTripleTerm(id)) {
            geometries.add(id);
        }
        DataValue value = datatypes.value(literal);
        Map<IRI, Set<Fact>> unknown = new LinkedHashMap<>();
        for (long p : subjectByPredicate.keySet().toLongArray()) {
            if (value == null && datatypes.recognises(literal.getDatatype())) {
                eachUse(
                        p,
                        id,
                        triple -> report(
                                "ill-typed-literal",
                                literal,
                                "{} has values that are not valid as {}",
                                List.of(triple.predicate(), literal.getDatatype()),
                                List.of(triple)));
                continue;
            }
            for (IRI type : Ids.isTripleTerm(id) ? List.<IRI>of() : demandsOf(p)) {
                if (value == null) {
                    unknown.putIfAbsent(
                            type, with(FactDecoder.fact(view, subjectByPredicate.get(p), p, id), reason(p, type)));
                } else if (!datatypes.contains(type, value)) {
                    eachUse(
                            p,
                            id,
                            triple -> report(
                                    "range-clash",
                                    literal,
                                    "{} has values of type {}, outside its range {}",
                                    List.of(triple.predicate(), literal.getDatatype(), type),
                                    with(triple, reason(p, type))));
                    break;
                }
            }
        }
        if (unknown.size() > 1) {
            disjoint(literal, unknown.keySet(), type -> requireNonNull(unknown.get(type)));
        }
    }

    private void eachUse(long p, long literal, Consumer<Fact> action) {
        new TripleView(snapshot, Regime.SIMPLE, budget)
                .each(TripleView.ANY, p, literal, (s, predicate, o) -> action.accept(FactDecoder.fact(view, s, p, o)));
    }

    private static Set<Fact> with(Fact first, Set<Fact> rest) {
        Set<Fact> all = new LinkedHashSet<>(List.of(first));
        all.addAll(rest);
        return all;
    }

    /** The recognised datatypes that RDFS gives to the objects of a predicate. */
    private List<IRI> demandsOf(long p) {
        return regime != Regime.RDFS
                ? List.of()
                : demands.computeIfAbsent(p, key -> {
                    Consequences consequences = new Consequences(new Triple(SOME_SUBJECT, p, SOME_OBJECT), schema);
                    return IntStream.range(0, consequences.size())
                            .mapToObj(consequences::get)
                            .filter(fact -> fact.s() == SOME_OBJECT
                                    && fact.p() == Vocabulary.TYPE
                                    && recognised.containsKey(fact.o()))
                            .map(fact -> recognised.get(fact.o()))
                            .toList();
                });
    }

    /** The schema triples by which a predicate demands a datatype. */
    private Set<Fact> reason(long p, IRI type) {
        return reasons.computeIfAbsent(
                List.of(p, view.id(type)),
                key -> prover.edgesBetween(
                        new Triple(SOME_SUBJECT, p, SOME_OBJECT),
                        new Triple(SOME_OBJECT, Vocabulary.TYPE, view.id(type))));
    }

    private void nodesOf(long datatype) {
        view.each(TripleView.ANY, Vocabulary.TYPE, datatype, (node, p, o) -> {
            List<IRI> types = Arrays.stream(view.objects(node, p))
                    .filter(recognised::containsKey)
                    .mapToObj(recognised::get)
                    .toList();
            if (types.size() > 1 && view.id(types.get(0)) == datatype) {
                disjoint(
                        view.term(node),
                        types,
                        type -> prover.prove(new Triple(node, p, view.id(type))).assertions());
            }
        });
    }

    private void disjoint(Value node, Collection<IRI> types, Function<IRI, Set<Fact>> why) {
        if (!datatypes.overlap(types)) {
            List<IRI> needed = new ArrayList<>(types);
            types.forEach(type -> needed.removeIf(one -> one.equals(type)
                    && !datatypes.overlap(
                            needed.stream().filter(other -> !other.equals(type)).toList())));
            report(
                    "disjoint-datatypes",
                    node,
                    "nodes must be " + String.join(" and ", Collections.nCopies(needed.size(), "{}"))
                            + " at once, which no value is",
                    needed,
                    needed.stream()
                            .flatMap(type -> why.apply(type).stream())
                            .distinct()
                            .toList());
        }
    }

    /** A datatype's values exist whether or not the data mentions them, so a wrong superclass is a clash by itself. */
    private void subclassesOf(long datatype) {
        IRI type = requireNonNull(recognised.get(datatype));
        for (long sub : view.subjects(Vocabulary.SUB_CLASS_OF, datatype)) {
            if (recognised.containsKey(sub) && !datatypes.imply(List.of(recognised.get(sub)), type)) {
                report(
                        "disjoint-datatypes",
                        view.term(sub),
                        "{} is a subclass of {}, which lacks some of its values",
                        view.terms(sub, datatype),
                        prover.prove(new Triple(sub, Vocabulary.SUB_CLASS_OF, datatype))
                                .assertions());
            }
        }
    }
}
