package dev.thence.shacl.sparql;

import static java.util.Objects.requireNonNullElse;

import dev.thence.InputException;
import dev.thence.join.IdSet;
import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Read;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.shacl.model.Target;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.Variable;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** The values of {@code ?this} in the solutions of a query: an {@code sh:SPARQLTarget}, or a target of a type that has one. */
public final class QueryTarget implements Target {
    private final PreBoundQuery whole;

    /** The query for one node, if binding {@code ?this} first gives that node's solutions of the whole. */
    private final @Nullable PreBoundQuery ofOne;

    public QueryTarget(Query query, Map<String, Value> parameters, ShapesGraph graph) {
        Variable self = query.results().stream()
                .filter(variable -> variable.name().equals(PreBoundQuery.THIS))
                .findFirst()
                .orElseThrow(() -> new InputException("the query of its target does not select ?this"));
        whole = new PreBoundQuery(query, List.of(), parameters, null, graph);
        Pattern selected = whole.pattern() instanceof Pattern.Distinct distinct ? distinct.input() : whole.pattern();
        boolean separable = selected instanceof Pattern.Project project
                && project.input().scope().certain().contains(self)
                && !Patterns.anyPart(project.input(), part -> dependsOnOthers(part, self));
        ofOne = separable ? new PreBoundQuery(query, List.of(PreBoundQuery.THIS), parameters, null, graph) : null;
    }

    private static boolean dependsOnOthers(Pattern part, Variable self) {
        return part instanceof Pattern.Project
                || part.scope().sensitive().contains(self)
                || (part instanceof Pattern.Path path
                        && path.path().mayBeEmpty()
                        && path.subject() instanceof Variable
                        && path.object() instanceof Variable);
    }

    @Override
    public void nodes(DataGraph data, LongConsumer out) {
        whole.run(data, List.of(LongList.of()), (row, solution) -> {
            Value node = solution.getValue(PreBoundQuery.THIS);
            if (node != null) {
                out.accept(data.terms.id(node));
            }
        });
    }

    @Override
    public LongPredicate test(DataGraph data) {
        PreBoundQuery query = ofOne;
        if (query == null) {
            IdSet all = data.terms.newSet();
            nodes(data, all::add);
            return all::contains;
        }
        return node -> {
            boolean[] found = {false};
            query.run(data, List.of(LongList.of(node)), (row, solution) -> found[0] = true);
            return found[0];
        };
    }

    @Override
    public void reads(Consumer<Read> out) {
        requireNonNullElse(ofOne, whole).reads(List.of(Paths.SELF), out);
    }

    @Override
    public boolean isRepeatable() {
        return !Patterns.isVolatile(whole.pattern());
    }
}
