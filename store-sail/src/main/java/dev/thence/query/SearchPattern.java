package dev.thence.query;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;

/**
 * A text search, as a query writes it in the vocabulary of RDF4J's LuceneSail.
 *
 * <pre>
 * ?subject search:matches [ search:query "text" ; search:property ?p ; search:score ?n ; search:snippet ?html ]
 * </pre>
 */
final class SearchPattern {
    private static final String NAMESPACE = "http://www.openrdf.org/contrib/lucenesail#";
    private static final Set<String> PARTS = Set.of("query", "property", "score", "snippet");

    final StatementPattern matches;
    private final Map<String, Var> parts = new HashMap<>();
    private final Set<String> variables;

    private SearchPattern(StatementPattern matches) {
        this.matches = matches;
        this.variables = Variables.certain(matches);
    }

    /** Takes the searches out of a group's triple patterns. */
    static List<SearchPattern> extract(List<StatementPattern> patterns) {
        List<SearchPattern> searches = new ArrayList<>(0);
        patterns.removeIf(pattern ->
                word(pattern.getPredicateVar()).equals("matches") && searches.add(new SearchPattern(pattern)));
        for (SearchPattern search : searches) {
            patterns.removeIf(search::take);
            if (!search.parts.containsKey("query")) {
                throw new InputException(
                        "search:matches needs a search:query beside it, as in ?s search:matches [ search:query \"mango\" ]");
            }
        }
        return searches;
    }

    /** A term's name in the vocabulary, or "" if it is not in it. */
    private static String word(Var term) {
        return term.getValue() instanceof IRI iri && iri.stringValue().startsWith(NAMESPACE)
                ? iri.stringValue().substring(NAMESPACE.length())
                : "";
    }

    private boolean take(StatementPattern pattern) {
        if (!pattern.getSubjectVar().equals(matches.getObjectVar())) {
            return false;
        }
        if (RDF.TYPE.equals(pattern.getPredicateVar().getValue())
                && word(pattern.getObjectVar()).equals("LuceneQuery")) {
            return true;
        }
        String part = word(pattern.getPredicateVar());
        if (!PARTS.contains(part) || parts.put(part, pattern.getObjectVar()) != null) {
            throw new InputException(
                    "a text search takes search:query, search:property, search:score and search:snippet, each at most once");
        }
        variables.addAll(Variables.certain(pattern));
        return true;
    }

    Var query() {
        return requireNonNull(parts.get("query"));
    }

    @Nullable
    Var part(String name) {
        return parts.get(name);
    }

    /** Whether the text to search for is known, once some variables are bound. */
    boolean isReady(Set<String> bound) {
        return query().hasValue() || bound.contains(query().getName());
    }

    /** The variables that each match binds. */
    Set<String> variables() {
        return variables;
    }
}
