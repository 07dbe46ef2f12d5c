package dev.thence.shacl.parse;

import com.google.common.collect.ImmutableSet;
import dev.thence.shacl.core.And;
import dev.thence.shacl.core.Closed;
import dev.thence.shacl.core.Disjoint;
import dev.thence.shacl.core.Equals;
import dev.thence.shacl.core.HasClass;
import dev.thence.shacl.core.HasDatatype;
import dev.thence.shacl.core.HasValue;
import dev.thence.shacl.core.In;
import dev.thence.shacl.core.LanguageIn;
import dev.thence.shacl.core.Length;
import dev.thence.shacl.core.LessThan;
import dev.thence.shacl.core.MatchesPattern;
import dev.thence.shacl.core.MaxCount;
import dev.thence.shacl.core.MinCount;
import dev.thence.shacl.core.Node;
import dev.thence.shacl.core.NodeKind;
import dev.thence.shacl.core.Not;
import dev.thence.shacl.core.Or;
import dev.thence.shacl.core.QualifiedCount;
import dev.thence.shacl.core.Range;
import dev.thence.shacl.core.UniqueLang;
import dev.thence.shacl.core.Xone;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapesGraph;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.expr.TermTests;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.jspecify.annotations.Nullable;

/** Makes the constraints of SHACL Core from the parameters of one shape. */
final class CoreParameters {
    private static final Set<IRI> FOR_PROPERTY_SHAPES =
            Set.of(SHACL.MIN_COUNT, SHACL.MAX_COUNT, SHACL.UNIQUE_LANG, SHACL.LESS_THAN, SHACL.LESS_THAN_OR_EQUALS);

    private static final Map<Value, NodeKind> KINDS = Map.of(
            SHACL.IRI, new NodeKind(true, false, false),
            SHACL.BLANK_NODE, new NodeKind(false, true, false),
            SHACL.LITERAL, new NodeKind(false, false, true),
            SHACL.BLANK_NODE_OR_IRI, new NodeKind(true, true, false),
            SHACL.BLANK_NODE_OR_LITERAL, new NodeKind(false, true, true),
            SHACL.IRI_OR_LITERAL, new NodeKind(true, false, true));

    private final ShapeParser parser;
    private final Shape shape;
    private final Description said;

    CoreParameters(ShapeParser parser, Shape shape, Description said) {
        this.parser = parser;
        this.shape = shape;
        this.said = said;
    }

    /** The constraint that one of the shape's triples declares, if it declares one. */
    @Nullable
    Constraint constraint(IRI parameter, Value value) {
        if (shape.path == null && FOR_PROPERTY_SHAPES.contains(parameter)) {
            throw said.fault(said.notation().brief(parameter) + " is only for property shapes, and it has no sh:path");
        }
        return switch (parameter.getLocalName()) {
            case "class" -> new HasClass(said.iri(parameter, value));
            case "datatype" -> new HasDatatype(said.iri(parameter, said.one(parameter)));
            case "nodeKind" -> nodeKind(said.one(parameter));
            case "minCount" -> said.count(parameter) == 0 ? null : new MinCount(said.count(parameter));
            case "maxCount" -> new MaxCount(said.count(parameter));
            case "minExclusive" -> range(parameter, Builtin.GREATER);
            case "minInclusive" -> range(parameter, Builtin.GREATER_OR_EQUAL);
            case "maxExclusive" -> range(parameter, Builtin.LESS);
            case "maxInclusive" -> range(parameter, Builtin.LESS_OR_EQUAL);
            case "minLength", "maxLength" -> new Length(parameter.equals(SHACL.MIN_LENGTH), said.count(parameter));
            case "pattern" -> pattern(said.literal(parameter, value).getLabel());
            case "languageIn" ->
                new LanguageIn(said.list(parameter, said.one(parameter)).stream()
                        .map(range -> said.literal(parameter, range).getLabel())
                        .toList());
            case "uniqueLang" -> said.isTrue(parameter) ? new UniqueLang() : null;
            case "equals" -> new Equals(said.iri(parameter, value));
            case "disjoint" -> new Disjoint(said.iri(parameter, value));
            case "lessThan" -> new LessThan(Builtin.LESS, said.iri(parameter, value));
            case "lessThanOrEquals" -> new LessThan(Builtin.LESS_OR_EQUAL, said.iri(parameter, value));
            case "not" -> new Not(inner(parameter, value));
            case "and" -> new And(members(parameter, value));
            case "or" -> new Or(members(parameter, value));
            case "xone" -> new Xone(members(parameter, value));
            case "node" -> node(inner(parameter, value));
            case "qualifiedMinCount", "qualifiedMaxCount" -> qualified(parameter);
            case "closed" -> said.isTrue(parameter) ? closed() : null;
            case "hasValue" -> new HasValue(value);
            case "in" -> new In(ImmutableSet.copyOf(said.list(parameter, said.one(parameter))));
            default -> null;
        };
    }

    Shape inner(IRI parameter, Value value) {
        return parser.shape(said.resource(parameter, value, "a shape"), shape);
    }

    private List<Shape> members(IRI parameter, Value list) {
        return said.list(parameter, list).stream()
                .map(member -> inner(parameter, member))
                .toList();
    }

    private Constraint node(Shape inner) {
        if (inner.path != null) {
            parser.warn(
                    said,
                    "has a property shape for its sh:node. It is applied to each value, but other validators may refuse it");
        }
        return new Node(inner);
    }

    private Constraint nodeKind(Value kind) {
        NodeKind known = KINDS.get(kind);
        if (known == null) {
            throw said.wrong(
                    SHACL.NODE_KIND_PROP, kind, "sh:IRI, sh:BlankNode, sh:Literal or a pair such as sh:BlankNodeOrIRI");
        }
        return known;
    }

    private Constraint range(IRI parameter, Builtin operator) {
        return new Range(operator, said.literal(parameter, said.one(parameter)));
    }

    private Constraint pattern(String expression) {
        String flags = said.has(SHACL.FLAGS) ? said.string(SHACL.FLAGS) : "";
        if (!TermTests.isRegex(expression, flags)) {
            throw TermTests.isRegex("", flags)
                    ? said.wrong(SHACL.PATTERN, Values.literal(expression), "a regular expression")
                    : said.wrong(SHACL.FLAGS, Values.literal(flags), "some of the letters s, m, i, x and q");
        }
        return new MatchesPattern(expression, flags);
    }

    private @Nullable Constraint qualified(IRI parameter) {
        long bound = said.count(parameter);
        Value own = said.optional(SHACL.QUALIFIED_VALUE_SHAPE);
        if (own == null) {
            parser.warn(said, "has a qualified count but no sh:qualifiedValueShape, so the count is ignored");
            return null;
        }
        ShapesGraph graph = said.graph();
        List<Shape> siblings = !said.isTrue(SHACL.QUALIFIED_VALUE_SHAPES_DISJOINT)
                ? List.of()
                : graph.subjects(SHACL.PROPERTY, shape.node).stream()
                        .flatMap(parent -> graph.objects(parent, SHACL.PROPERTY).stream())
                        .flatMap(property -> graph.objects(property, SHACL.QUALIFIED_VALUE_SHAPE).stream())
                        .filter(sibling -> !sibling.equals(own))
                        .distinct()
                        .map(sibling -> inner(SHACL.QUALIFIED_VALUE_SHAPE, sibling))
                        .toList();
        return new QualifiedCount(
                parameter.equals(SHACL.QUALIFIED_MIN_COUNT), bound, inner(SHACL.QUALIFIED_VALUE_SHAPE, own), siblings);
    }

    private Constraint closed() {
        Set<IRI> allowed = new HashSet<>();
        for (Value property : said.all(SHACL.PROPERTY)) {
            said.part(property).all(SHACL.PATH).stream().filter(Value::isIRI).forEach(path -> allowed.add((IRI) path));
        }
        for (Value list : said.all(SHACL.IGNORED_PROPERTIES)) {
            said.list(SHACL.IGNORED_PROPERTIES, list)
                    .forEach(ignored -> allowed.add(said.iri(SHACL.IGNORED_PROPERTIES, ignored)));
        }
        return new Closed(allowed);
    }
}
