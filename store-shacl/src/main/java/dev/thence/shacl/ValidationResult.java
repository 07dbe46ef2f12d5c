package dev.thence.shacl;

import dev.thence.Regime;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Constraint;
import dev.thence.shacl.model.Failure;
import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Shape;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.expr.TermTests;
import dev.thence.term.Ids;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/** One way in which a node fails a shape. It stays valid after its store is closed. */
public final class ValidationResult {
    final Shapes shapes;
    final Shape targeted;
    final Shape shape;
    final Constraint constraint;
    final Value origin;

    private final Value focus;
    private final @Nullable Value value;
    private final Failure.@Nullable Detail detail;

    @InternalUseOnly
    public ValidationResult(Shapes shapes, Shape targeted, Failure failure, Terms terms) {
        this.shapes = shapes;
        this.targeted = targeted;
        this.shape = failure.shape();
        this.constraint = failure.constraint();
        this.detail = failure.detail();
        this.focus = terms.term(failure.focus());
        this.origin = failure.origin() == failure.focus() ? focus : terms.term(failure.origin());
        this.value = detail != null ? detail.value() : failure.value() == Ids.NONE ? null : terms.term(failure.value());
    }

    /** The regime under which it was found. */
    public Regime regime() {
        return shapes.regime();
    }

    public Value focusNode() {
        return focus;
    }

    /** The value at fault. There is none where the values fail together, as they do a count. */
    public Optional<Value> value() {
        return Optional.ofNullable(value);
    }

    /** The path in SPARQL's syntax, with whole IRIs. A node shape has none. */
    public Optional<String> path() {
        return propertyPath().map(path -> Paths.text(path, TermFormatter::full));
    }

    Optional<PropertyPath> propertyPath() {
        IRI own = detail == null ? null : detail.path();
        return Optional.ofNullable(own == null ? shape.path : new PropertyPath.Link(own));
    }

    public Resource sourceShape() {
        return shape.node;
    }

    /** The value of {@code sh:sparql}, for a result of such a constraint. */
    public Optional<Resource> sourceConstraint() {
        return Optional.ofNullable(detail == null ? null : detail.source());
    }

    /** The constraint component, such as {@code sh:MinCountConstraintComponent}. */
    public IRI component() {
        return constraint.component();
    }

    public IRI severity() {
        return shape.severity;
    }

    /** The messages that the shapes give, in all their languages. Where they give none, there is one of Thence's own. */
    public List<Literal> messages() {
        List<Literal> given = detail == null || detail.messages().isEmpty() ? shape.messages : detail.messages();
        return given.isEmpty() ? List.of(Values.literal(requirement())) : given;
    }

    /** One of the messages, in English if there is such a one. */
    public String message() {
        List<Literal> all = messages();
        return all.stream()
                .filter(message ->
                        TermTests.languageMatches(message.getLanguage().orElse("en"), "en"))
                .findFirst()
                .orElse(all.get(0))
                .getLabel();
    }

    String requirement() {
        return shapes.source().requirement(constraint);
    }

    /** The shape for people: its name or its owner's, and its path. */
    @InternalUseOnly
    public String shapeLabel(Function<Value, String> notation) {
        Resource named = shape.node.isIRI() ? shape.node : shape.owner != null ? shape.owner : targeted.node;
        return (named.isIRI() ? notation.apply(named) : "A shape with no name")
                + propertyPath()
                        .map(path -> ", path " + Paths.text(path, notation))
                        .orElse("");
    }

    @Override
    public String toString() {
        return TermFormatter.full(focus) + path().map(path -> " " + path).orElse("")
                + (value == null ? "" : " " + TermFormatter.full(value)) + ": " + message();
    }
}
