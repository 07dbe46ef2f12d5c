package dev.thence.semantics.check;

import static dev.thence.quad.TripleView.ANY;
import static dev.thence.term.Vocabulary.DOMAIN;
import static dev.thence.term.Vocabulary.RANGE;
import static dev.thence.term.Vocabulary.SUB_CLASS_OF;
import static dev.thence.term.Vocabulary.SUB_PROPERTY_OF;
import static dev.thence.term.Vocabulary.TYPE;

import dev.thence.Regime;
import dev.thence.quad.TripleView;
import dev.thence.reason.rdfs.Triple;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.semantics.proof.RdfsProver;
import dev.thence.sparql.budget.Budget;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Rdf12;
import dev.thence.term.Vocabulary;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Datatype;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * A premise in a scratch transaction, with all that follows from it.
 *
 * <p>A store keeps only legal RDF, and recognises every datatype. So each literal, blank node and datatype that is not
 * recognised gets an IRI to stand in for it, one for each value. Then the store's own closure is the generalised one.
 */
public final class PremiseClosure {
    private static final String STAND_IN = "urn:uuid:" + UUID.randomUUID() + "#";

    private final Transaction transaction;
    private final Regime regime;
    private final Datatypes datatypes;
    private final Budget budget;
    private final Map<Object, IRI> standIns = new HashMap<>();
    private final Map<Value, Value> originals = new HashMap<>();
    private final Map<IRI, DataValue> values = new LinkedHashMap<>();
    private final Set<Fact> stated = new HashSet<>();
    private final List<Finding> clashes = new ArrayList<>();

    public PremiseClosure(Transaction transaction, Regime regime, Datatypes datatypes, Budget budget) {
        this.transaction = transaction;
        this.regime = regime;
        this.datatypes = datatypes.withDirections();
        this.budget = budget;
    }

    public List<Finding> clashes() {
        return clashes;
    }

    /** The IRI that the store has for a term. */
    public IRI encode(Value term) {
        if (term instanceof IRI iri && (datatypes.recognises(iri) || !Datatype.SUPPORTED.containsKey(iri))) {
            return iri;
        }
        DataValue value = term instanceof Literal literal ? datatypes.value(literal) : null;
        IRI standIn = standIns.computeIfAbsent(
                value == null ? term : value,
                key -> SimpleValueFactory.getInstance().createIRI(STAND_IN + standIns.size()));
        originals.putIfAbsent(standIn, term);
        if (value != null) {
            values.put(standIn, value);
        }
        return standIn;
    }

    /** All that the store knows of a datatype that is not recognised, it knows of {@code xsd:string} too. */
    public Value decode(Value term) {
        return originals.getOrDefault(
                term,
                term instanceof IRI iri && Datatype.SUPPORTED.containsKey(iri) && !datatypes.recognises(iri)
                        ? XSD.STRING
                        : term);
    }

    private boolean isIllTyped(Value term) {
        return term instanceof Literal literal
                && datatypes.recognises(literal.getDatatype())
                && datatypes.value(literal) == null;
    }

    public void add(Statement triple) {
        Fact encoded = new Fact(encode(triple.getSubject()), encode(triple.getPredicate()), encode(triple.getObject()));
        stated.add(encoded);
        transaction.add(encoded.subject(), encoded.predicate(), encoded.object(), null);
        if (isIllTyped(triple.getObject())) {
            clash(
                    "ill-typed-literal",
                    triple.getObject(),
                    "a literal is not valid as {}",
                    List.of(((Literal) triple.getObject()).getDatatype()),
                    List.of(Fact.of(triple)));
        }
    }

    private void clash(String kind, Value focus, String topic, List<? extends Value> terms, List<Fact> triples) {
        clashes.add(new Finding(Finding.Severity.INCONSISTENCY, kind, focus, topic, List.copyOf(terms), triples));
    }

    /** Adds what is true in every interpretation of a term that the conclusion names. */
    public void mention(Value term) {
        if (regime != Regime.SIMPLE && !term.isBNode() && !isIllTyped(term)) {
            IRI encoded = encode(term);
            if (encoded.equals(Rdf12.REIFIES)
                    || encoded.stringValue().matches(Pattern.quote(RDF.NAMESPACE) + "_[1-9]\\d*")) {
                transaction.add(encoded, RDF.TYPE, RDF.PROPERTY, null);
            }
            if (regime == Regime.RDFS) {
                transaction.add(encoded, RDF.TYPE, RDFS.RESOURCE, null);
            }
        }
    }

    /** Applies the rules that the store lacks until nothing is new or a clash is found, and gives the result. */
    public Snapshot close(boolean extensional) {
        if (regime == Regime.SIMPLE) {
            return transaction.snapshot();
        }
        mention(Values.iri(RDF.NAMESPACE + "_1"));
        // Each datatype has values, whether or not a graph names any.
        datatypes.samples().forEach((probe, value) -> {
            IRI standIn = standIns.computeIfAbsent(value, key -> Values.iri(STAND_IN + standIns.size()));
            originals.putIfAbsent(standIn, probe);
            values.put(standIn, value);
        });
        if (regime == Regime.RDFS) {
            datatypes.iris().stream()
                    .filter(type -> !Datatype.SUPPORTED.containsKey(type))
                    .forEach(type -> transaction.add(type, RDF.TYPE, RDFS.DATATYPE, null));
        }
        values.forEach((standIn, value) -> datatypes.iris().stream()
                .filter(type -> datatypes.contains(type, value))
                .forEach(type -> transaction.add(standIn, RDF.TYPE, type, null)));
        while (true) {
            Snapshot snapshot = transaction.snapshot();
            TripleView view = new TripleView(snapshot, regime, budget);
            Set<Triple> news = new HashSet<>();
            datatypeRules(snapshot, view, news);
            if (extensional) {
                extensionalRules(view, news);
            }
            news.removeIf(fact -> view.holds(fact.s(), fact.p(), fact.o()));
            if (news.isEmpty() || !clashes.isEmpty()) {
                return snapshot;
            }
            try (snapshot) {
                news.forEach(
                        fact -> transaction.add(view.term(fact.s()), view.term(fact.p()), view.term(fact.o()), null));
            }
        }
    }

    /** What is of some datatypes is of every datatype that holds their common values, and there must be one. */
    private void datatypeRules(Snapshot snapshot, TripleView view, Set<Triple> news) {
        Map<Long, List<IRI>> typesByNode = new LinkedHashMap<>();
        datatypes
                .iris()
                .forEach(type -> view.each(
                        ANY,
                        TYPE,
                        view.id(type),
                        (node, p, o) -> typesByNode
                                .computeIfAbsent(node, key -> new ArrayList<>())
                                .add(type)));
        typesByNode.entrySet().stream().sorted(Map.Entry.comparingByKey()).forEach(entry -> {
            long node = entry.getKey();
            DataValue value = values.get(view.term(node));
            List<IRI> wrong = value != null
                    ? entry.getValue().stream()
                            .filter(type -> !datatypes.contains(type, value))
                            .limit(1)
                            .toList()
                    : datatypes.overlap(entry.getValue()) ? List.of() : entry.getValue();
            if (!wrong.isEmpty() && clashes.size() < 10) {
                RdfsProver prover = new RdfsProver(snapshot, budget);
                List<Fact> why = wrong.stream()
                        .flatMap(type -> prover.prove(new Triple(node, TYPE, view.id(type))).assertions().stream())
                        .filter(stated::contains)
                        .distinct()
                        .map(fact -> new Fact(decode(fact.subject()), decode(fact.predicate()), decode(fact.object())))
                        .toList();
                Value focus = decode(view.term(node));
                clash(
                        value == null ? "disjoint-datatypes" : "range-clash",
                        focus,
                        "{} must be " + String.join(" and ", Collections.nCopies(wrong.size(), "{}"))
                                + ", and cannot be",
                        Stream.concat(Stream.of(focus), wrong.stream()).toList(),
                        why);
            } else if (value == null) {
                datatypes.iris().stream()
                        .filter(type -> datatypes.imply(entry.getValue(), type))
                        .forEach(type -> news.add(new Triple(node, TYPE, view.id(type))));
            }
        });
    }

    /** Rules ext1 to ext9 of the 2004 RDF Semantics, section 7.3.1. */
    private static void extensionalRules(TripleView view, Set<Triple> news) {
        for (long kind : new long[] {DOMAIN, RANGE}) {
            view.each(ANY, kind, ANY, (property, p, type) -> {
                // ext1, ext2: a domain or range widens to its superclasses.
                Arrays.stream(view.objects(type, SUB_CLASS_OF))
                        .forEach(wider -> news.add(new Triple(property, kind, wider)));
                // ext3, ext4: a sub-property inherits it.
                Arrays.stream(view.subjects(SUB_PROPERTY_OF, property))
                        .forEach(sub -> news.add(new Triple(sub, kind, type)));
                // ext5: everything is the subject of rdf:type.
                if (kind == DOMAIN && view.holds(TYPE, SUB_PROPERTY_OF, property)) {
                    news.add(new Triple(Vocabulary.RESOURCE, SUB_CLASS_OF, type));
                }
                // ext6, ext8: every class is at both ends of subClassOf.
                if (view.holds(SUB_CLASS_OF, SUB_PROPERTY_OF, property)) {
                    news.add(new Triple(Vocabulary.CLASS, SUB_CLASS_OF, type));
                }
                // ext7, ext9: every property is at both ends of subPropertyOf.
                if (view.holds(SUB_PROPERTY_OF, SUB_PROPERTY_OF, property)) {
                    news.add(new Triple(Vocabulary.PROPERTY, SUB_CLASS_OF, type));
                }
            });
        }
    }
}
