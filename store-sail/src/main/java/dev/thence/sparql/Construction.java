package dev.thence.sparql;

import dev.thence.io.SnapshotIteration;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.exec.Instantiation;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenHashSet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** The triples of a {@code CONSTRUCT}, as solutions. A graph is a set, so repeats do no harm, and only near ones are dropped. */
final class Construction extends SnapshotIteration<BindingSet> {
    private static final String[] NAMES = {"subject", "predicate", "object"};
    private static final int REMEMBERED = 10_000;

    private final CloseableIteration<BindingSet> solutions;
    private final List<QuadTemplate> template;
    private final Deque<Statement> ready = new ArrayDeque<>();
    private final ObjectLinkedOpenHashSet<Statement> recent = new ObjectLinkedOpenHashSet<>();

    Construction(CloseableIteration<BindingSet> solutions, List<QuadTemplate> template) {
        this.solutions = solutions;
        this.template = template;
    }

    @Override
    protected @Nullable BindingSet read() {
        while (ready.isEmpty() && !template.isEmpty() && solutions.hasNext()) {
            Instantiation.fill(template, solutions.next(), triple -> {
                if (recent.addAndMoveToLast(triple)) {
                    ready.add(triple);
                }
                if (recent.size() > REMEMBERED) {
                    recent.removeFirst();
                }
            });
        }
        Statement triple = ready.poll();
        return triple == null
                ? null
                : new Solution(NAMES, new Value[] {triple.getSubject(), triple.getPredicate(), triple.getObject()});
    }

    @Override
    protected void release() {
        solutions.close();
    }
}
