package dev.thence.shacl.model;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.graph.Traverser;
import dev.thence.InputException;
import dev.thence.sparql.algebra.PropertyPath;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** A shapes graph, in the heap. Everything is given in the order in which it was written. */
public final class ShapesGraph {
    /** The name under which queries find it. */
    public static final IRI NAME = Values.iri("urn:thence:shapes");

    public static final int MAX_TRIPLES = 500_000;

    private final Set<Statement> triples = new LinkedHashSet<>();
    private final Map<Value, List<Statement>> bySubject = new HashMap<>();
    private final Map<IRI, List<Statement>> byPredicate = new LinkedHashMap<>();
    private final Map<String, String> prefixes = new LinkedHashMap<>();

    /** Leaves out the statement's graph. Throws an {@link InputException} past the limit. */
    public void add(Statement quad) {
        Statement triple = quad.getContext() == null ? quad : Statements.stripContext(quad);
        if (triples.add(triple)) {
            if (triples.size() > MAX_TRIPLES) {
                throw new InputException("the shapes have more triples than the limit of " + MAX_TRIPLES);
            }
            bySubject
                    .computeIfAbsent(triple.getSubject(), key -> new ArrayList<>(4))
                    .add(triple);
            byPredicate
                    .computeIfAbsent(triple.getPredicate(), key -> new ArrayList<>())
                    .add(triple);
        }
    }

    /** The prefixes of the documents that it came from. The caller may add to them. */
    public Map<String, String> prefixes() {
        return prefixes;
    }

    public Collection<Statement> triples() {
        return triples;
    }

    public Set<IRI> predicates() {
        return byPredicate.keySet();
    }

    public List<Statement> about(Value subject) {
        return bySubject.getOrDefault(subject, List.of());
    }

    public List<Statement> with(IRI predicate) {
        return byPredicate.getOrDefault(predicate, List.of());
    }

    public List<Value> objects(Value subject, IRI predicate) {
        List<Value> found = new ArrayList<>(0);
        for (Statement triple : about(subject)) {
            if (triple.getPredicate().equals(predicate)) {
                found.add(triple.getObject());
            }
        }
        return found;
    }

    public List<Resource> subjects(IRI predicate, Value object) {
        return with(predicate).stream()
                .filter(triple -> triple.getObject().equals(object))
                .map(Statement::getSubject)
                .toList();
    }

    /** The instances of a class and of its subclasses. */
    public Set<Resource> instances(IRI type) {
        ListMultimap<Value, Value> below = ArrayListMultimap.create();
        with(RDFS.SUBCLASSOF).forEach(triple -> below.put(triple.getObject(), triple.getSubject()));
        Set<Value> types =
                ImmutableSet.copyOf(Traverser.<Value>forGraph(below::get).breadthFirst(type));
        return with(RDF.TYPE).stream()
                .filter(triple -> types.contains(triple.getObject()))
                .map(Statement::getSubject)
                .collect(ImmutableSet.toImmutableSet());
    }

    /** The nodes to which a path leads from one. */
    public Set<Value> follow(Value start, PropertyPath path, boolean forwards) {
        Set<Value> ends = new LinkedHashSet<>();
        if (path instanceof PropertyPath.Link link) {
            ends.addAll(forwards ? objects(start, link.predicate()) : subjects(link.predicate(), start));
        } else if (path instanceof PropertyPath.Negated negated) {
            (forwards
                            ? about(start).stream()
                            : triples.stream()
                                    .filter(triple -> triple.getObject().equals(start)))
                    .filter(triple -> !negated.predicates().contains(triple.getPredicate()))
                    .forEach(triple -> ends.add(forwards ? triple.getObject() : triple.getSubject()));
        } else if (path instanceof PropertyPath.Repeat repeat) {
            Set<Value> first = follow(start, repeat.path(), forwards);
            ends.addAll(repeat.zero() ? List.of(start) : List.of());
            Iterables.addAll(
                    ends,
                    repeat.many()
                            ? Traverser.<Value>forGraph(node -> follow(node, repeat.path(), forwards))
                                    .breadthFirst(first)
                            : first);
        } else if (path instanceof PropertyPath.Chain chain) {
            ends.add(start);
            for (PropertyPath step :
                    forwards ? chain.steps() : com.google.common.collect.Lists.reverse(chain.steps())) {
                List<Value> reached = List.copyOf(ends);
                ends.clear();
                reached.forEach(node -> ends.addAll(follow(node, step, forwards)));
            }
        } else {
            path.parts()
                    .forEach(part ->
                            ends.addAll(follow(start, part, forwards != path instanceof PropertyPath.Inverse)));
        }
        return ends;
    }
}
