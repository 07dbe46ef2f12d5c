package dev.thence.shacl.keep;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.SetMultimap;
import dev.thence.shacl.model.Read;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.model.ShapeSet;
import dev.thence.sparql.algebra.PropertyPath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;

/** Leads from predicates and classes to the shapes that read them, and from each shape to those that name it. */
final class ReadIndex {
    /** What a shape reads, either to choose its focus nodes or to validate a node. */
    record Entry(Shape shape, Read read, boolean ofTarget) {}

    final List<Entry> all = new ArrayList<>();
    final ListMultimap<Value, Entry> byPredicate = ArrayListMultimap.create();
    final List<Entry> ofAnyPredicate = new ArrayList<>();
    final ListMultimap<Value, Entry> byClass = ArrayListMultimap.create();

    /** The shapes that have one for a property, and those whose constraints refer to it. */
    final SetMultimap<Shape, Shape> owners = LinkedHashMultimap.create();

    final SetMultimap<Shape, Shape> referrers = LinkedHashMultimap.create();

    /** The shapes that are referred to only for the objects of triples. A node that is no object needs no verdict for them. */
    final Set<Shape> onlyAsObjects = new HashSet<>();

    ReadIndex(ShapeSet shapes) {
        Set<Entry> distinct = new LinkedHashSet<>();
        shapes.targeted.forEach(shape ->
                shape.targets.forEach(target -> target.reads(read -> distinct.add(new Entry(shape, read, true)))));
        for (Shape shape : shapes.inUse()) {
            shape.reads(read -> distinct.add(new Entry(shape, read, false)));
            shape.properties.forEach(property -> owners.put(property, shape));
            shape.references().forEach(reference -> referrers.put(reference.shape(), shape));
        }
        distinct.forEach(this::add);
        referrers.asMap().forEach((shape, referring) -> {
            if (referring.stream().allMatch(referrer -> referrer.path instanceof PropertyPath.Link)) {
                onlyAsObjects.add(shape);
            }
        });
    }

    private void add(Entry entry) {
        all.add(entry);
        if (entry.read instanceof Read.Type type) {
            byClass.put(type.type(), entry);
            return;
        }
        IRI predicate =
                entry.read instanceof Read.Link link ? link.predicate() : ((Read.Anywhere) entry.read).predicate();
        (predicate == null ? ofAnyPredicate : byPredicate.get(predicate)).add(entry);
    }
}
