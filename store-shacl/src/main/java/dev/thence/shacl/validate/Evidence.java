package dev.thence.shacl.validate;

import dev.thence.quad.Scan;
import dev.thence.shacl.data.DataGraph;
import dev.thence.shacl.data.Walk;
import dev.thence.shacl.model.Failure;
import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Read;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapeSet;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.jspecify.annotations.Nullable;

/** Finds the inferred triples on which a failure rests: those that make its node a focus node, and those that its constraint has read. */
public final class Evidence {
    private static final int MAX_TRIPLES = 20;

    private record Asked(Shape shape, long node) {}

    private final DataGraph data;
    private final DataGraph asserted;
    private final Set<Statement> found = new LinkedHashSet<>();
    private final Set<Asked> seen = new HashSet<>();
    private final Queue<Asked> waiting = new ArrayDeque<>();

    /** The second graph is the first without its inferences. */
    public Evidence(DataGraph data, DataGraph asserted) {
        this.data = data;
        this.asserted = asserted;
    }

    /** Gives the first few. The failure's value is the value node at fault, if there is one. */
    public List<Statement> of(Shape targeted, Failure failure) {
        if (targeted.targets.stream().noneMatch(target -> target.test(asserted).test(failure.origin()))) {
            targeted.targets.forEach(target -> target.reads(read -> follow(read, failure.origin(), Ids.NONE)));
        }
        Shape shape = failure.shape();
        if (failure.origin() != failure.focus()) {
            Read.along(Paths.SELF, targeted.toValues(), true, read -> follow(read, failure.origin(), failure.focus()));
            targeted.properties.stream()
                    .filter(property -> property.properties.contains(shape))
                    .forEach(property -> Read.along(
                            targeted.toValues(),
                            property.toValues(),
                            true,
                            read -> follow(read, failure.origin(), failure.focus())));
        }
        boolean direct = shape.path instanceof PropertyPath.Link
                || (shape.path instanceof PropertyPath.Inverse inverse && inverse.path() instanceof PropertyPath.Link);
        Read.along(
                Paths.SELF,
                shape.toValues(),
                true,
                read -> follow(read, failure.focus(), direct ? failure.value() : Ids.NONE));
        failure.constraint().reads(shape.toValues(), read -> follow(read, failure.focus(), Ids.NONE));
        LongList values = failure.value() == Ids.NONE
                ? Walk.of(shape.toValues(), true, data).from(failure.focus())
                : LongList.of(failure.value());
        failure.constraint().references().forEach(reference -> ask(reference.shape(), values));
        while (!waiting.isEmpty() && found.size() < MAX_TRIPLES) {
            Asked next = waiting.remove();
            next.shape.reads(read -> follow(read, next.node, Ids.NONE));
            LongList inner = Walk.of(next.shape.toValues(), true, data).from(next.node);
            ShapeSet.named(next.shape).forEach(named -> ask(named, inner));
        }
        return List.copyOf(found);
    }

    private void ask(Shape shape, LongList nodes) {
        nodes.longStream()
                .mapToObj(node -> new Asked(shape, node))
                .filter(seen::add)
                .forEach(waiting::add);
    }

    /** With a node to end at, only a link to that node counts. */
    private void follow(Read read, long start, long end) {
        if (read instanceof Read.Link link) {
            long other = link.other() != null ? id(link.other()) : end == Ids.NONE ? Scan.ANY : end;
            for (long node : Walk.of(link.to(), true, data).from(start)) {
                data.each(
                        link.forwards() ? node : other,
                        id(link.predicate()),
                        link.forwards() ? other : node,
                        this::note);
            }
        } else if (read instanceof Read.Type type) {
            long wanted = id(type.type());
            for (long node : Walk.of(type.to(), true, data).from(start)) {
                if (!asserted.classes.test(wanted).test(node)) {
                    data.classes
                            .subclasses(wanted)
                            .longStream()
                            .filter(each -> data.has(node, Vocabulary.TYPE, each))
                            .reduce((first, second) -> second == wanted ? second : first)
                            .ifPresent(each -> note(node, Vocabulary.TYPE, each));
                }
            }
        }
    }

    private long id(@Nullable Value term) {
        return term == null ? Scan.ANY : data.terms.constant(term);
    }

    private void note(long s, long p, long o) {
        if (found.size() < MAX_TRIPLES && !asserted.has(s, p, o)) {
            found.add(Statements.statement(
                    (Resource) data.terms.term(s), (IRI) data.terms.term(p), data.terms.term(o), null));
        }
    }
}
