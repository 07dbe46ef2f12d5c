package dev.thence.shacl.keep;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import com.google.common.graph.Traverser;
import dev.thence.quad.Scan;
import dev.thence.shacl.data.Terms;
import dev.thence.shacl.data.Walk;
import dev.thence.shacl.model.Paths;
import dev.thence.shacl.model.Read;
import dev.thence.shacl.model.Shape;
import dev.thence.shacl.validate.Validator;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nodes whose results a commit may have changed.
 *
 * <p>A changed triple is <i>met</i> by each read that matches it, and walking that read's path backwards gives nodes of its
 * shape. The walk needs only the later state: on any path that was read, the first changed triple is reached by triples that
 * both states have. From there the change spreads to the shapes that name this one, but past a constraint only if the node's
 * verdict has changed.
 */
final class AffectedNodes {
    /** Past this many nodes, validating everything is about as fast, and needs no heap. */
    private static final int MAX_NODES = 250_000;

    private final ReadIndex index;
    private final Validator before;
    private final Validator after;
    private final Terms terms;
    private final IdentityHashMap<ReadIndex.Entry, LongSet> met = new IdentityHashMap<>();
    private final Long2ObjectMap<List<ReadIndex.Entry>> ofPredicate = new Long2ObjectOpenHashMap<>(4);
    private final Long2ObjectMap<List<ReadIndex.Entry>> ofClass = new Long2ObjectOpenHashMap<>(4);

    /** The classes of reads whose subclasses may have changed. */
    private final Set<ReadIndex.Entry> regrouped = Collections.newSetFromMap(new IdentityHashMap<>(4));

    private final Map<Shape, LongSet> changed = new LinkedHashMap<>();
    private final Map<Shape, LongList> unspread = new LinkedHashMap<>();
    private final Map<Long, Boolean> objects = new HashMap<>();
    private long size;

    /** For each targeted shape, the nodes to look at again. Some may not be its focus nodes. */
    final Map<Shape, LongSet> candidates = new LinkedHashMap<>();

    /** The shapes of which any node may be affected. */
    final Set<Shape> whole = new LinkedHashSet<>();

    AffectedNodes(ReadIndex index, Validator before, Validator after) {
        this.index = index;
        this.before = before;
        this.after = after;
        this.terms = after.data.terms;
    }

    boolean areTooMany() {
        return size > MAX_NODES;
    }

    /** Takes a quad that the commit has gained or lost. */
    void meet(long s, long p, long o, long g) {
        if (areTooMany()) {
            return;
        }
        boolean seen = after.data.includes(g);
        for (ReadIndex.Entry entry : ofPredicate.computeIfAbsent(p, (long id) -> reading(id))) {
            if (entry.read() instanceof Read.Link link) {
                if (seen && matches(link.other(), link.forwards() ? o : s)) {
                    start(entry, link.forwards() ? s : o);
                }
            } else if (entry.read() instanceof Read.Anywhere read
                    && matches(read.subject(), s)
                    && matches(read.object(), o)) {
                makeWhole(entry);
            }
        }
        if (seen && p == Vocabulary.TYPE) {
            readingClass(o).forEach(entry -> start(entry, s));
        } else if (seen && p == Vocabulary.SUB_CLASS_OF) {
            regrouped.addAll(readingClass(o));
        }
    }

    private List<ReadIndex.Entry> reading(long predicate) {
        List<ReadIndex.Entry> entries = new ArrayList<>(index.ofAnyPredicate);
        entries.addAll(index.byPredicate.get(terms.term(predicate)));
        return entries;
    }

    /** The reads of a class and of those above it. */
    private List<ReadIndex.Entry> readingClass(long type) {
        return ofClass.computeIfAbsent(type, (long id) -> {
            List<ReadIndex.Entry> entries = new ArrayList<>();
            after.data
                    .classes
                    .superclasses(id)
                    .forEach((long above) -> entries.addAll(index.byClass.get(terms.term(above))));
            return entries;
        });
    }

    private boolean matches(@Nullable Value wanted, long id) {
        return wanted == null || terms.constant(wanted) == id;
    }

    private void start(ReadIndex.Entry entry, long node) {
        if (!areTooMany()
                && met.computeIfAbsent(entry, key -> new LongOpenHashSet(4)).add(node)) {
            size++;
        }
    }

    private void makeWhole(ReadIndex.Entry entry) {
        if (entry.ofTarget()) {
            whole.add(entry.shape());
        } else {
            Traverser.<Shape>forGraph(shape -> Sets.union(index.owners.get(shape), index.referrers.get(shape)))
                    .breadthFirst(entry.shape())
                    .forEach(whole::add);
        }
    }

    /** Works out the candidates, once every quad has been met. */
    void spread() {
        regrouped.forEach(this::regroup);
        met.forEach((entry, starts) -> {
            PropertyPath to = entry.read() instanceof Read.Link link ? link.to() : ((Read.Type) entry.read()).to();
            LongList nodes = back(to, new LongArrayList(starts));
            if (entry.ofTarget()) {
                candidates
                        .computeIfAbsent(entry.shape(), key -> new LongOpenHashSet(4))
                        .addAll(nodes);
            } else {
                change(entry.shape(), nodes);
            }
        });
        while (!unspread.isEmpty() && !areTooMany()) {
            Shape shape = unspread.keySet().iterator().next();
            LongList nodes = requireNonNull(unspread.remove(shape));
            if (!shape.targets.isEmpty()) {
                candidates.computeIfAbsent(shape, key -> new LongOpenHashSet(4)).addAll(nodes);
            }
            index.owners.get(shape).forEach(owner -> change(owner, back(owner.toValues(), nodes)));
            if (index.referrers.containsKey(shape)) {
                LongList turned = new LongArrayList(nodes);
                boolean asObject = index.onlyAsObjects.contains(shape);
                turned.removeIf((long node) ->
                        (asObject && !isObject(node)) || before.verdict(shape, node) == after.verdict(shape, node));
                index.referrers.get(shape).forEach(referrer -> change(referrer, back(referrer.toValues(), turned)));
            }
        }
    }

    private boolean isObject(long node) {
        return objects.computeIfAbsent(node, id -> after.data.has(Scan.ANY, Scan.ANY, id));
    }

    /** The instances of each class that has come or ceased to be below the one that is read. */
    private void regroup(ReadIndex.Entry entry) {
        long type = terms.constant(((Read.Type) entry.read()).type());
        Set<Long> earlier = new LongOpenHashSet(before.data.classes.subclasses(type));
        Set<Long> later = new LongOpenHashSet(after.data.classes.subclasses(type));
        for (long subclass : Sets.symmetricDifference(earlier, later)) {
            (later.contains(subclass) ? after : before)
                    .data.classes.directInstances(subclass, node -> start(entry, node));
        }
    }

    private LongList back(PropertyPath path, LongList ends) {
        if (ends.isEmpty() || path.equals(Paths.SELF) || areTooMany()) {
            return ends;
        }
        LongArrayList starts = new LongArrayList();
        Walk.of(path, false, after.data).append(ends, starts);
        size += starts.size();
        return starts;
    }

    private void change(Shape shape, LongList nodes) {
        for (int i = 0; i < nodes.size(); i++) {
            if (changed.computeIfAbsent(shape, key -> new LongOpenHashSet(4)).add(nodes.getLong(i))) {
                unspread.computeIfAbsent(shape, key -> new LongArrayList(4)).add(nodes.getLong(i));
            }
        }
    }
}
