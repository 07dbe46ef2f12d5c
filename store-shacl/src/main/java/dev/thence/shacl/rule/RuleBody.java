package dev.thence.shacl.rule;

import dev.thence.InputException;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.core.And;
import dev.thence.shacl.core.HasClass;
import dev.thence.shacl.core.HasDatatype;
import dev.thence.shacl.core.HasValue;
import dev.thence.shacl.core.In;
import dev.thence.shacl.core.LanguageIn;
import dev.thence.shacl.core.Length;
import dev.thence.shacl.core.MatchesPattern;
import dev.thence.shacl.core.MaxCount;
import dev.thence.shacl.core.MinCount;
import dev.thence.shacl.core.Node;
import dev.thence.shacl.core.NodeKind;
import dev.thence.shacl.core.Not;
import dev.thence.shacl.core.Or;
import dev.thence.shacl.core.QualifiedCount;
import dev.thence.shacl.core.Range;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapeSet;
import dev.thence.shacl.parse.Description;
import dev.thence.shacl.parse.PathParser;
import dev.thence.sparql.algebra.PropertyPath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.SHACL;

/** Writes the parts of SHACL that a rule's body is made of as SPARQL. What has no such form gets an {@link InputException}. */
final class RuleBody {
    static final String THIS = "?this";

    private static final int MAX_COUNTED = 8;
    private static final int MAX_VARIABLES = 500;

    private final TermFormatter notation;
    private final String target;
    private final Function<Value, Shape> filterShapes;
    private final Set<Object> open = new HashSet<>();
    private int variables;

    /** The target is the pattern that binds {@code ?this}. */
    RuleBody(TermFormatter notation, String target, Function<Value, Shape> filterShapes) {
        this.target = target;
        this.filterShapes = filterShapes;
        this.notation = notation;
    }

    String term(Value term) {
        if (term.isBNode()) {
            throw new InputException("it names a blank node of the shapes graph");
        }
        return notation.brief(term);
    }

    /** A variable that no query of the shapes graph is likely to have. */
    private String fresh() {
        if (++variables > MAX_VARIABLES) {
            throw new InputException(
                    "its conditions or expressions have more parts than the limit of " + MAX_VARIABLES);
        }
        return "?shacl_" + variables;
    }

    private String path(PropertyPath path) {
        return Paths.text(path, notation::brief);
    }

    /** The term or the variable that has the values of a node expression. The patterns that bind it are appended. */
    String expression(Description node, StringBuilder patterns) {
        if (!node.node().isBNode()) {
            return node.node().equals(Af.THIS) ? THIS : term(node.node());
        }
        if (!open.add(node.node())) {
            throw new InputException("one of its node expressions contains itself");
        }
        String result = fresh();
        Value from = node.optional(Af.NODES);
        String input = from == null ? THIS : expression(node.part(from), patterns);
        if (node.has(SHACL.PATH)) {
            patterns.append(" " + input + " " + path(PathParser.of(node)) + " " + result + " .");
        } else if (node.has(Af.FILTER_SHAPE)) {
            result = input;
            patterns.append(" FILTER(" + conforms(filterShapes.apply(node.one(Af.FILTER_SHAPE)), input) + ")");
        } else if (node.has(Af.INTERSECTION)) {
            List<String> members = node.list(Af.INTERSECTION, node.one(Af.INTERSECTION)).stream()
                    .map(member -> expression(node.part(member), patterns))
                    .toList();
            result = members.isEmpty() ? THIS : members.get(0);
            members.forEach(member -> patterns.append(" FILTER(sameTerm(" + members.get(0) + ", " + member + "))"));
            patterns.append(members.isEmpty() ? " FILTER(false)" : "");
        } else if (node.has(Af.UNION)) {
            StringJoiner branches = new StringJoiner(" UNION ", " ", "").setEmptyValue(" FILTER(false)");
            for (Value member : node.list(Af.UNION, node.one(Af.UNION))) {
                StringBuilder branch = new StringBuilder("{ " + target);
                String value = expression(node.part(member), branch);
                branches.add(branch + " BIND(" + value + " AS " + result + ") }");
            }
            patterns.append(branches);
        } else {
            throw new InputException(
                    "it has a node expression that is not a path, a filter, a union or an intersection");
        }
        open.remove(node.node());
        return result;
    }

    /** A condition that holds where a node conforms to a shape. */
    String conforms(Shape shape, String node) {
        if (!open.add(shape) || open.size() > ShapeSet.MAX_DEPTH) {
            throw new InputException("its condition is a recursive shape");
        }
        fresh();
        List<String> all = new ArrayList<>();
        shape.constraints.forEach(constraint -> all.add(meets(shape, constraint, node)));
        shape.properties.forEach(property -> all.add(forEachValue(shape, node, value -> conforms(property, value))));
        open.remove(shape);
        return joined(all, " && ", "true");
    }

    private static String joined(List<String> conditions, String connective, String ofNone) {
        return conditions.isEmpty()
                ? ofNone
                : conditions.size() == 1 ? conditions.get(0) : "(" + String.join(connective, conditions) + ")";
    }

    private String forEachValue(Shape shape, String node, UnaryOperator<String> test) {
        return shape.path == null
                ? test.apply(node)
                : "!" + atLeast(1, shape.path, node, value -> "!(" + test.apply(value) + ")");
    }

    private String atLeast(long count, PropertyPath path, String node, UnaryOperator<String> test) {
        if (count > MAX_COUNTED) {
            throw new InputException("its condition counts past " + MAX_COUNTED);
        }
        StringBuilder group = new StringBuilder("EXISTS {");
        List<String> values = new ArrayList<>();
        while (values.size() < count) {
            String value = fresh();
            group.append(" " + node + " " + path(path) + " " + value + " .");
            values.forEach(other -> group.append(" FILTER(!sameTerm(" + other + ", " + value + "))"));
            String condition = test.apply(value);
            group.append(condition.equals("true") ? "" : " FILTER(" + condition + ")");
            values.add(value);
        }
        return count == 0 ? "true" : group + " }";
    }

    private String meets(Shape shape, Constraint constraint, String node) {
        PropertyPath path = shape.path;
        if (constraint instanceof HasValue has) {
            return path == null
                    ? "sameTerm(" + node + ", " + term(has.value()) + ")"
                    : "EXISTS { " + node + " " + path(path) + " " + term(has.value()) + " }";
        }
        if (path != null && constraint instanceof MinCount min) {
            return atLeast(min.least(), path, node, value -> "true");
        }
        if (path != null && constraint instanceof MaxCount max) {
            return "!" + atLeast(max.most() + 1, path, node, value -> "true");
        }
        if (path != null
                && constraint instanceof QualifiedCount count
                && count.siblings().isEmpty()) {
            return (count.isMinimum() ? "" : "!")
                    + atLeast(
                            count.bound() + (count.isMinimum() ? 0 : 1),
                            path,
                            node,
                            value -> conforms(count.shape(), value));
        }
        return forEachValue(shape, node, value -> ofValue(constraint, value));
    }

    private String ofValue(Constraint constraint, String value) {
        if (constraint instanceof HasClass has) {
            return "EXISTS { " + value + " a " + term(has.type()) + " }";
        }
        if (constraint instanceof Node inner) {
            return conforms(inner.shape(), value);
        }
        if (constraint instanceof Not not) {
            return "!(" + conforms(not.shape(), value) + ")";
        }
        if (constraint instanceof And || constraint instanceof Or) {
            List<String> parts = constraint.references().stream()
                    .map(reference -> conforms(reference.shape(), value))
                    .toList();
            return constraint instanceof And ? joined(parts, " && ", "true") : joined(parts, " || ", "false");
        }
        return "COALESCE(" + ofTerm(constraint, value) + ", false)";
    }

    private String ofTerm(Constraint constraint, String value) {
        if (constraint instanceof HasDatatype has) {
            return "DATATYPE(" + value + ") = " + term(has.datatype());
        }
        if (constraint instanceof NodeKind kind) {
            return "IF(isIRI(" + value + "), " + kind.iri() + ", IF(isBlank(" + value + "), " + kind.blank() + ", "
                    + kind.literal() + "))";
        }
        if (constraint instanceof Range range) {
            return value + " " + range.operator().symbol + " " + term(range.bound());
        }
        if (constraint instanceof Length length) {
            return "STRLEN(STR(" + value + "))" + (length.isMinimum() ? " >= " : " <= ") + length.bound();
        }
        if (constraint instanceof MatchesPattern pattern) {
            return "REGEX(STR(" + value + "), " + term(Values.literal(pattern.expression())) + ", "
                    + term(Values.literal(pattern.flags())) + ")";
        }
        if (constraint instanceof In in) {
            return joined(
                    in.members().stream()
                            .map(member -> "sameTerm(" + value + ", " + term(member) + ")")
                            .toList(),
                    " || ",
                    "false");
        }
        if (constraint instanceof LanguageIn in) {
            return joined(
                    in.ranges().stream()
                            .map(range -> "langMatches(LANG(" + value + "), " + term(Values.literal(range)) + ")")
                            .toList(),
                    " || ",
                    "false");
        }
        throw new InputException(
                "its condition uses " + notation.brief(constraint.component()) + ", which rules cannot test");
    }
}
