package dev.thence.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.thence.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.helpers.AbstractQueryModelVisitor;
import org.junit.jupiter.api.Test;

class PlainSelectTest {
    private static final Map<String, String> GIVEN = Map.of("g", "http://example.org/given#", "bad", "no good");
    private static final List<String> SEEDS = List.of(
            "PREFIX : <http://example.org/a/../b#> SELECT * { ?s a :C ; :p ?o , \"x y\" . ?o g:q <urn:a:b> . } LIMIT 3",
            "prefix a: <urn:x> prefix a: <urn:y> # note\nselect distinct ?b ?a where{?a a:p ?b. ?b ?p ?b}",
            "SELECT ?x ?unused { \"é\" g:0 ?x ; a g: }");
    private static final List<String> PIECES = List.of(
            " ", "\n", "\r", "\f", "#", ".", ";", ",", ":", "-", "_", "?", "$", "*", "+", "/", "^", "|", "{", "}", "<",
            ">", "\"", "'", "@en", "a", "0", "é", "\u017f", "\0", "%", "\\", "bad:", "rdf:", "_:", "[]", "LIMIT", "//");

    @Test
    void itTakesPlainQueries() {
        SEEDS.forEach(
                query -> assertThat(PlainSelect.parse(query, GIVEN)).as(query).isNotNull());
    }

    @Test
    void whatItTakesMeansWhatItDoesToTheFullParser() {
        long taken = Seeds.range(1)
                .mapToObj(Seeds::random)
                .flatMap(random -> Stream.generate(() -> mutant(random)).limit(200))
                .filter(query -> {
                    TupleExpr plain = PlainSelect.parse(query, GIVEN);
                    if (plain != null) {
                        assertThatCode(() -> assertThat(shape(plain))
                                        .isEqualTo(shape(Sparql.anyQuery(query, "http://example.org/base", GIVEN)
                                                .getTupleExpr())))
                                .as(query)
                                .doesNotThrowAnyException();
                    }
                    return plain != null;
                })
                .count();
        assertThat(taken).isGreaterThan(1000);
    }

    private static String mutant(Random random) {
        StringBuilder query = new StringBuilder(SEEDS.get(random.nextInt(SEEDS.size())));
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            int at = random.nextInt(query.length() + 1);
            query.replace(
                    at,
                    at + random.nextInt(3),
                    random.nextInt(4) == 0 ? "" : PIECES.get(random.nextInt(PIECES.size())));
        }
        return query.toString();
    }

    /** The algebra, less the names of constants and the way that joins nest. */
    private static List<Object> shape(TupleExpr query) {
        List<Object> shape = new ArrayList<>(query.getBindingNames());
        query.visit(new AbstractQueryModelVisitor<RuntimeException>() {
            @Override
            protected void meetNode(QueryModelNode node) {
                if (node instanceof Var term) {
                    shape.add(term.hasValue() ? term.getValue() : term.getName());
                } else if (!(node instanceof Join || node instanceof QueryRoot)) {
                    shape.add(node.getSignature());
                }
                node.visitChildren(this);
            }
        });
        return shape;
    }
}
