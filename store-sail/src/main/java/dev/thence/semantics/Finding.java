package dev.thence.semantics;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;
import org.jspecify.annotations.Nullable;

/**
 * Something that a check has to say of the data.
 *
 * @param kind its name, such as {@code domain} or {@code ill-typed-literal}, or that of the user's rule
 * @param focus the node that it is about, if there is one
 * @param topic what findings of one kind are grouped by: a sentence in which {@code {}} stands for each of the terms
 * @param triples the asserted triples that are responsible
 */
public record Finding(
        Finding.Severity severity,
        String kind,
        @Nullable Value focus,
        String topic,
        List<Value> terms,
        List<Fact> triples) {
    /** The graph in which SPARQL finds the findings. It is computed when a query names it. */
    public static final IRI GRAPH = Values.iri("urn:thence:findings");

    /** How bad it is. */
    public enum Severity {
        /** No interpretation makes the data true. */
        INCONSISTENCY,
        /** Legal RDFS, but usually a mistake. */
        FINDING,
        /** A node has no asserted type to judge it by, so RDFS simply gives it the domain or range. */
        UNTYPED,
        /** No fault of the data: an axiom lies outside OWL 2 RL, so some of what it implies is not inferred. */
        PROFILE
    }

    /** The topic, with its terms written in some notation. */
    public String message(Function<Value, String> notation) {
        Iterator<Value> next = terms.iterator();
        return Pattern.compile("\\{}")
                .matcher(topic)
                .replaceAll(place ->
                        Matcher.quoteReplacement(next.hasNext() ? notation.apply(next.next()) : place.group()));
    }

    /**
     * The finding as RDF, in a graph or, if that is null, in none. The triples are reified, which does not assert them.
     */
    public List<Statement> toRdf(@Nullable Resource graph) {
        ValueFactory values = SimpleValueFactory.getInstance();
        List<Statement> rdf = new ArrayList<>();
        BNode node = values.createBNode();
        BiConsumer<String, Value> say = (name, value) ->
                rdf.add(values.createStatement(node, values.createIRI("urn:thence:" + name), value, graph));
        rdf.add(values.createStatement(node, RDF.TYPE, values.createIRI("urn:thence:Finding"), graph));
        say.accept("severity", values.createLiteral(severity.name().toLowerCase(Locale.ROOT)));
        say.accept("kind", values.createLiteral(kind));
        say.accept("message", values.createLiteral(message(NTriplesUtil::toNTriplesString)));
        if (focus != null) {
            say.accept("focus", focus);
        }
        terms.forEach(term -> say.accept("term", term));
        List<BNode> reified =
                Stream.generate(values::createBNode).limit(triples.size()).toList();
        reified.forEach(triple -> say.accept("triple", triple));
        for (int i = 0; i < triples.size(); i++) {
            rdf.add(values.createStatement(
                    reified.get(i), RDF.SUBJECT, triples.get(i).subject(), graph));
            rdf.add(values.createStatement(
                    reified.get(i), RDF.PREDICATE, triples.get(i).predicate(), graph));
            rdf.add(values.createStatement(
                    reified.get(i), RDF.OBJECT, triples.get(i).object(), graph));
        }
        return rdf;
    }
}
