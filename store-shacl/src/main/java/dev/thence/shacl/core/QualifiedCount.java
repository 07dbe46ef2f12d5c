package dev.thence.shacl.core;

import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Shape;
import dev.thence.term.Ids;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** {@code sh:qualifiedMinCount}, or else {@code sh:qualifiedMaxCount}.
 *
 * @param siblings shapes to which a value node must not conform if it is to be counted
 */
public record QualifiedCount(boolean isMinimum, long bound, Shape shape, List<Shape> siblings) implements Constraint {
    @Override
    public IRI component() {
        return isMinimum
                ? SHACL.QUALIFIED_MIN_COUNT_CONSTRAINT_COMPONENT
                : SHACL.QUALIFIED_MAX_COUNT_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return (isMinimum ? "have at least " : "have at most ") + Wording.count(bound, "value") + " that would "
                + Wording.conforming(shape, notation);
    }

    @Override
    public Check bind(Context context) {
        List<LongPredicate> tests =
                references().stream().map(context::conformance).toList();
        LongPredicate counts = tests.stream()
                .reduce((test, sibling) -> test.and(sibling.negate()))
                .orElseThrow();
        long decisive = isMinimum ? bound : bound + 1;
        return focus -> {
            int size = focus.values.size();
            int count = 0;
            for (int i = 0; count < decisive && count + size - i >= decisive; i++) {
                count += counts.test(focus.values.getLong(i)) ? 1 : 0;
            }
            if (isMinimum != (count >= decisive)) {
                focus.fail(Ids.NONE);
            }
        };
    }

    @Override
    public List<Reference> references() {
        return Stream.concat(
                        Stream.of(new Reference(shape, isMinimum)),
                        siblings.stream().map(sibling -> new Reference(sibling, !isMinimum)))
                .toList();
    }
}
