package dev.thence.shacl.sparql;

import static java.util.Objects.requireNonNullElse;

import dev.thence.shacl.model.ShapesGraph;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Makes a query fit one shape: its path takes the place of {@code $PATH}, and the patterns within {@code GRAPH
 * $shapesGraph} become tables of their matches in the shapes graph, which no store has.
 */
final class Specialization extends Rewriter {
    private final ShapesGraph graph;
    private final @Nullable PropertyPath path;
    private final Map<String, Value> constants;
    private boolean inShapesGraph;

    Specialization(ShapesGraph graph, @Nullable PropertyPath path, Map<String, Value> constants) {
        this.graph = graph;
        this.path = path;
        this.constants = constants;
    }

    /** The term that stands in a place, if that is the same for every focus node. */
    static @Nullable Value fixed(Term term, Map<String, Value> constants) {
        return term instanceof Constant constant ? constant.value() : constants.get(((Variable) term).name());
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        if (pattern instanceof Pattern.Graph named) {
            boolean outer = inShapesGraph;
            inShapesGraph = ShapesGraph.NAME.equals(fixed(named.name(), constants));
            Pattern rewritten = inShapesGraph ? pattern(named.pattern()) : parts(named);
            inShapesGraph = outer;
            return rewritten;
        }
        if (path != null
                && pattern instanceof Pattern.Triple triple
                && triple.predicate() instanceof Variable variable
                && variable.name().equals("PATH")) {
            return pattern(
                    path instanceof PropertyPath.Link link
                            ? new Pattern.Triple(
                                    triple.subject(),
                                    new Constant(link.predicate()),
                                    triple.object(),
                                    triple.graph(),
                                    triple.inTerm())
                            : new Pattern.Path(triple.subject(), path, triple.object(), triple.graph()));
        }
        if (inShapesGraph && pattern instanceof Pattern.Triple triple) {
            return table(
                    List.of(triple.subject(), triple.predicate(), triple.object()),
                    graph.triples().stream()
                            .map(each -> List.of(each.getSubject(), each.getPredicate(), each.getObject())));
        }
        return inShapesGraph && pattern instanceof Pattern.Path walk
                ? table(List.of(walk.subject(), walk.object()), ends(walk))
                : parts(pattern);
    }

    private Stream<List<Value>> ends(Pattern.Path walk) {
        Value start = fixed(walk.subject(), constants);
        Value end = fixed(walk.object(), constants);
        if (start == null && end != null) {
            return graph.follow(end, walk.path(), false).stream().map(node -> List.of(node, end));
        }
        Stream<Value> starts = start != null
                ? Stream.of(start)
                : graph.triples().stream()
                        .flatMap(triple -> Stream.of(triple.getSubject(), triple.getObject()))
                        .distinct();
        return starts.flatMap(
                from -> graph.follow(from, walk.path(), true).stream().map(to -> List.of(from, to)));
    }

    private Pattern table(List<Term> places, Stream<List<Value>> candidates) {
        List<Variable> columns = places.stream()
                .filter(place -> fixed(place, constants) == null)
                .map(Variable.class::cast)
                .distinct()
                .toList();
        List<List<@Nullable Value>> rows = new ArrayList<>();
        candidates
                .filter(terms -> IntStream.range(0, places.size())
                        .allMatch(i -> terms.get(i)
                                .equals(requireNonNullElse(
                                        fixed(places.get(i), constants), terms.get(places.indexOf(places.get(i)))))))
                .forEach(terms -> rows.add(new ArrayList<>(columns.stream()
                        .map(column -> terms.get(places.indexOf(column)))
                        .toList())));
        return new Pattern.Values(columns, rows);
    }
}
