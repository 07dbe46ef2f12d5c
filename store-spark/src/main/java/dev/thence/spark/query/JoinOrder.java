package dev.thence.spark.query;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the next pattern to join, with no statistics: one that shares a variable with the solutions so far, and leaves
 * the least open. Spark then picks each join's method from the sizes that it meets.
 */
final class JoinOrder {
    private static final int UNCONNECTED = 100;
    private static final int OPEN_SUBJECT = 3;
    private static final int OPEN_OBJECT = 2;
    private static final int OPEN_PATH = 8;
    private static final int COMPOUND = 7;

    private JoinOrder() {}

    static Pattern next(List<Pattern> waiting, VarSet bound) {
        return Collections.min(
                waiting,
                Comparator.comparingInt(pattern -> cost(pattern, bound)
                        + (bound.isEmpty() || pattern.scope().possible().intersects(bound) ? 0 : UNCONNECTED)));
    }

    private static int cost(Pattern pattern, VarSet bound) {
        Predicate<@Nullable Term> isOpen = term -> term instanceof Variable && !bound.contains(term);
        if (pattern instanceof Pattern.Triple triple) {
            // A class mostly has more members than another object has subjects.
            boolean wide = triple.predicate().equals(new Constant(RDF.TYPE));
            return (isOpen.test(triple.subject()) ? OPEN_SUBJECT + (wide ? 1 : 0) : 0)
                    + (isOpen.test(triple.object()) ? OPEN_OBJECT : 0)
                    + (isOpen.test(triple.predicate()) ? 1 : 0);
        }
        if (pattern instanceof Pattern.Path path) {
            return isOpen.test(path.subject()) && isOpen.test(path.object()) ? OPEN_PATH : OPEN_SUBJECT;
        }
        return pattern instanceof Pattern.Values ? 0 : COMPOUND;
    }
}
