package dev.thence.shacl.model;

import dev.thence.quad.Scan;
import dev.thence.shacl.data.DataGraph;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;

/** Chooses a shape's focus nodes. */
public interface Target {
    /** Gives each of them, some perhaps more than once. The consumer must not read the data graph. */
    void nodes(DataGraph data, LongConsumer out);

    /** Tests whether nodes are among them. */
    LongPredicate test(DataGraph data);

    /** Gives the triples that decide whether a node is among them. */
    void reads(Consumer<Read> out);

    /** Whether the data alone decides its nodes, and not the time or chance too. */
    default boolean isRepeatable() {
        return true;
    }

    /** {@code sh:targetNode}, with all its values. */
    record Nodes(Set<Value> nodes) implements Target {
        @Override
        public void nodes(DataGraph data, LongConsumer out) {
            nodes.forEach(node -> out.accept(data.terms.id(node)));
        }

        @Override
        public LongPredicate test(DataGraph data) {
            return node -> nodes.contains(data.terms.term(node));
        }

        @Override
        public void reads(Consumer<Read> out) {
            // The nodes are targets whatever the data says.
        }
    }

    /** {@code sh:targetClass}, or a shape that is a class itself. */
    record Instances(Value type) implements Target {
        @Override
        public void nodes(DataGraph data, LongConsumer out) {
            data.classes.instances(data.terms.constant(type), out);
        }

        @Override
        public LongPredicate test(DataGraph data) {
            return data.classes.test(data.terms.constant(type));
        }

        @Override
        public void reads(Consumer<Read> out) {
            out.accept(new Read.Type(Paths.SELF, type));
        }
    }

    /** {@code sh:targetSubjectsOf}, or else {@code sh:targetObjectsOf}. */
    record Ends(IRI predicate, boolean subjects) implements Target {
        @Override
        public void nodes(DataGraph data, LongConsumer out) {
            data.each(Scan.ANY, data.terms.constant(predicate), Scan.ANY, (s, p, o) -> out.accept(subjects ? s : o));
        }

        @Override
        public LongPredicate test(DataGraph data) {
            long id = data.terms.constant(predicate);
            return node -> subjects ? data.has(node, id, Scan.ANY) : data.has(Scan.ANY, id, node);
        }

        @Override
        public void reads(Consumer<Read> out) {
            out.accept(new Read.Link(Paths.SELF, predicate, subjects, null));
        }
    }
}
