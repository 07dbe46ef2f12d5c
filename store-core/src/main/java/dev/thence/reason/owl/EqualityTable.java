package dev.thence.reason.owl;

import dev.thence.reason.rules.model.Rule;
import java.util.List;

/**
 * What takes the place of OWL's rules eq-trans and eq-rep, which would give each of n equal names all the facts of the others. The
 * names are put in a tree, whose edges are {@link Hidden#TWIN} and {@link Hidden#ALIAS}, and facts are copied towards its root. See
 * {@link RuleTable} for the notation.
 */
final class EqualityTable {

    private static final List<String> EDGES = List.of("twin", "alias");

    /** This proposes an edge, and the engine then chooses. Each of the others says what may support an edge that it has chosen. */
    private static final String EDGES_OF_LINKS = """
            link RESTATES          | | ?x owl:sameAs ?y . ?x != ?y | ?x twin ?y
            link RESTATES SUPPORTS | | ?x owl:sameAs ?y . ?x != ?y | ?x alias ?y
            eq-sym SUPPORTS        | | ?y owl:sameAs ?x . ?x != ?y | ?x twin ?y . ?x alias ?y
            """;

    private static final String EDGES_OF_CHAINS = """
            eq-trans SUPPORTS | | ?x owl:sameAs ?y . ?y EDGE ?z | ?x twin ?z . ?x alias ?z
            eq-trans SUPPORTS | | ?y owl:sameAs ?x . ?y EDGE ?z | ?x twin ?z . ?x alias ?z
            """;

    private static final String COPIES = """
            eq-rep-s REPLACES | | EDGE . ?from ?p ?o | ?to ?p ?o
            eq-rep-p REPLACES | | EDGE . ?s ?from ?o | ?s ?to ?o
            eq-rep-o REPLACES | | EDGE . ?s ?p ?from | ?s ?p ?to
            """;

    /** The facts that an alias gets after all, as some rule tells it from its parent. The rules about lists and numbers always do. */
    private static final String COPIES_FOR_ALIASES = """
            eq-rep-s REPLACES | EQUAL_NAMES      | ?to alias ?from . ?from ?p ?o | ?to ?p ?o
            eq-rep-o REPLACES | EQUAL_NAMES      | ?to alias ?from . ?s ?p ?from | ?s ?p ?to
            eq-rep-p REPLACES | EQUAL_PREDICATES | ?to alias ?from . ?s ?from ?o | ?s ?to ?o
            eq-rep-s REPLACES | SUBJECTS         | ?to alias ?from . ?from ?p ?o . ?from is literal | ?to ?p ?o
            eq-rep-o REPLACES | EQUAL_LITERALS   | ?to alias ?from . ?s ?p ?from . ?from is literal | ?s ?p ?to
            eq-rep-s REPLACES | | ?to alias ?from . ?from rdf:first ?o | ?to rdf:first ?o
            eq-rep-s REPLACES | | ?to alias ?from . ?from rdf:rest ?o  | ?to rdf:rest ?o
            eq-rep-o REPLACES | | ?to alias ?from . ?s rdf:rest ?from  | ?s rdf:rest ?to
            eq-rep-o REPLACES | | ?to alias ?from . ?s owl:maxCardinality ?from | ?s owl:maxCardinality ?to
            eq-rep-o REPLACES | | ?to alias ?from . ?s owl:maxQualifiedCardinality ?from | ?s owl:maxQualifiedCardinality ?to
            """;

    static final List<Rule> RULES = RuleTable.read(EDGES_OF_LINKS
            + RuleTable.forEach(EDGES_OF_CHAINS, "EDGE", EDGES)
            + RuleTable.forEach(COPIES, "EDGE", List.of("?from twin ?to", "?to twin ?from", "?from alias ?to"))
            + COPIES_FOR_ALIASES);

    /** For the rules that judge every literal by its own facts. */
    static final List<Rule> FOR_ALL_LITERALS = RuleTable.read("""
            eq-rep-s REPLACES | | ?to alias ?from . ?from ?p ?o . ?from is literal | ?to ?p ?o
            eq-rep-o REPLACES | | ?to alias ?from . ?s ?p ?from . ?from is literal | ?s ?p ?to
            """);

    private EqualityTable() {}
}
