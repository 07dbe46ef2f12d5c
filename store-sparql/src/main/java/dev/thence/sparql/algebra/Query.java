package dev.thence.sparql.algebra;

import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.query.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * A query.
 *
 * @param results the variables that are selected or described, or that the template uses
 * @param dataset what {@code FROM} and {@code FROM NAMED} say, if there are any
 * @param prefixes those that the text declares
 * @param variables all of them, by number
 */
public record Query(
        Query.Form form,
        Pattern pattern,
        List<Variable> results,
        List<QuadTemplate> template,
        @Nullable Dataset dataset,
        Map<String, String> prefixes,
        List<Variable> variables) {
    /** The query forms. */
    public enum Form {
        SELECT,
        ASK,
        CONSTRUCT,
        DESCRIBE;

        public boolean givesTriples() {
            return this == CONSTRUCT || this == DESCRIBE;
        }
    }

    public static Query select(Pattern pattern, List<Variable> results, Variables variables) {
        return new Query(Form.SELECT, pattern, results, List.of(), null, Map.of(), variables.list());
    }

    /** The names that the answer's solutions bind. Triples come as solutions too, as RDF4J has it. */
    public List<String> names() {
        return form.givesTriples() ? List.of("subject", "predicate", "object") : Lists.map(results, Variable::name);
    }
}
