package dev.thence.semantics.check;

import static dev.thence.quad.TripleView.ANY;

import dev.thence.quad.TripleView;
import dev.thence.reason.rdfs.Triple;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.semantics.proof.RdfsProver;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import dev.thence.term.xsd.Decimals;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/** Finds hierarchies that run in circles, and containers and reifications that are not whole. */
public final class StructureChecks {
    private final TripleView asserted;
    private final TripleView closed;
    private final RdfsProver prover;
    private final Consumer<Finding> out;

    public StructureChecks(TripleView asserted, TripleView closed, RdfsProver prover, Consumer<Finding> out) {
        this.asserted = asserted;
        this.closed = closed;
        this.prover = prover;
        this.out = out;
    }

    public void run() {
        cycles(
                Vocabulary.CLASS,
                Vocabulary.SUB_CLASS_OF,
                "subclass-cycle",
                "classes are subclasses of each other, which makes them equivalent");
        cycles(
                Vocabulary.PROPERTY,
                Vocabulary.SUB_PROPERTY_OF,
                "subproperty-cycle",
                "properties are sub-properties of each other, which makes them equivalent");
        containers();
        closed.each(ANY, Vocabulary.TYPE, Vocabulary.id(RDF.STATEMENT), (node, p, o) -> reification(node));
    }

    private void report(String kind, long focus, String topic, List<? extends Value> terms, Stream<Fact> triples) {
        out.accept(new Finding(
                Finding.Severity.FINDING,
                kind,
                closed.term(focus),
                topic,
                List.copyOf(terms),
                triples.distinct().toList()));
    }

    /**
     * Each cycle is reported once, at its first member. That a class is its own subclass is true of all, and no cycle.
     */
    private void cycles(long type, long link, String kind, String topic) {
        LongOpenHashSet reported = new LongOpenHashSet();
        closed.each(ANY, Vocabulary.TYPE, type, (node, p, o) -> {
            long[] peers = reported.contains(node)
                    ? new long[0]
                    : Arrays.stream(closed.objects(node, link))
                            .filter(other -> closed.holds(other, link, node))
                            .toArray();
            if (peers.length > 1) {
                LongOpenHashSet members = new LongOpenHashSet(peers);
                reported.addAll(members);
                long other = peers[0] == node ? peers[1] : peers[0];
                Stream<Fact> stated = Arrays.stream(peers)
                        .boxed()
                        .flatMap(sub -> Arrays.stream(asserted.objects(sub, link))
                                .filter(members::contains)
                                .mapToObj(above -> FactDecoder.fact(closed, sub, link, above)));
                report(
                        kind,
                        node,
                        topic,
                        List.of(),
                        Stream.concat(
                                stated,
                                Stream.of(new Triple(node, link, other), new Triple(other, link, node))
                                        .flatMap(half -> prover.prove(half).assertions().stream())));
            }
        });
    }

    private void containers() {
        long[] last = {Ids.NONE};
        LongOpenHashSet seen = new LongOpenHashSet();
        closed.each(ANY, Vocabulary.TYPE, Vocabulary.MEMBERSHIP_PROPERTY, (property, p, o) -> {
            if (Ids.isMembership(property)) {
                asserted.each(ANY, property, ANY, (container, predicate, member) -> {
                    if (container != last[0] && seen.add(container)) {
                        container(container);
                    }
                    last[0] = container;
                });
            }
        });
    }

    private void container(long container) {
        Map<BigInteger, List<Fact>> places = new TreeMap<>();
        asserted.each(container, ANY, ANY, (s, p, o) -> {
            if (Ids.isMembership(p)) {
                places.computeIfAbsent(
                                Decimals.parse(((IRI) closed.term(p))
                                                .getLocalName()
                                                .substring(1))
                                        .toBigInteger(),
                                place -> new ArrayList<>())
                        .add(FactDecoder.fact(closed, s, p, o));
            }
        });
        List<Fact> afterGaps = new ArrayList<>();
        places.forEach((place, members) -> {
            if (members.size() > 1) {
                report(
                        "container-duplicate",
                        container,
                        "containers have several members in one place",
                        List.of(),
                        members.stream());
            }
            if (!place.equals(BigInteger.ONE) && !places.containsKey(place.subtract(BigInteger.ONE))) {
                afterGaps.add(members.get(0));
            }
        });
        if (!afterGaps.isEmpty()) {
            report(
                    "container-gap",
                    container,
                    "containers have no member in the place before one that is filled",
                    List.of(),
                    afterGaps.stream());
        }
    }

    private void reification(long node) {
        List<IRI> missing = Stream.of(RDF.SUBJECT, RDF.PREDICATE, RDF.OBJECT)
                .filter(part -> !closed.holds(node, Vocabulary.id(part), ANY))
                .toList();
        if (!missing.isEmpty()) {
            Stream<Fact> parts = Stream.of(RDF.SUBJECT, RDF.PREDICATE, RDF.OBJECT)
                    .map(Vocabulary::id)
                    .flatMap(part -> Arrays.stream(asserted.objects(node, part))
                            .mapToObj(o -> FactDecoder.fact(closed, node, part, o)));
            report(
                    "incomplete-reification",
                    node,
                    "reified statements lack " + String.join(" and ", Collections.nCopies(missing.size(), "{}")),
                    missing,
                    Stream.concat(
                            parts,
                            prover
                                    .prove(new Triple(node, Vocabulary.TYPE, Vocabulary.id(RDF.STATEMENT)))
                                    .assertions()
                                    .stream()));
        }
    }
}
