package dev.thence.shacl.data;

import dev.thence.join.IdSet;
import dev.thence.quad.Scan;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The instances and subclasses of classes as SHACL defines them, by {@code rdf:type} and {@code rdfs:subClassOf*} in the data graph. */
public final class Classes {
    /** The superclasses that are remembered, of all classes together. */
    private static final int MAX_REMEMBERED = 1 << 20;

    /** After so many tests for one class, its instances are counted, to see whether reading them all would pay. */
    private static final int FEW_TESTS = 128;

    /** About how many rows a scan reads in the time of one seek. */
    private static final int ROWS_PER_SEEK = 16;

    private final DataGraph data;
    private final Long2ObjectMap<LongList> superclasses = new Long2ObjectOpenHashMap<>(4);
    private final Long2ObjectMap<LongPredicate> tests = new Long2ObjectOpenHashMap<>(4);
    private long remembered;

    /** The last node whose types were read, and those types. One node is often tested for many classes in turn. */
    private long typed;

    private final LongArrayList types = new LongArrayList(4);

    Classes(DataGraph data) {
        this.data = data;
    }

    /** A class and all those above it. */
    public LongList superclasses(long type) {
        LongList found = superclasses.get(type);
        if (found == null) {
            if (remembered > MAX_REMEMBERED) {
                superclasses.clear();
                remembered = 0;
            }
            found = hierarchy(type, true);
            remembered += found.size();
            superclasses.put(type, found);
        }
        return found;
    }

    /** A class and all those below it. */
    public LongList subclasses(long type) {
        return hierarchy(type, false);
    }

    private LongList hierarchy(long type, boolean upwards) {
        return new Walk.Repeat(data, new Walk.Link(data, Vocabulary.SUB_CLASS_OF, upwards), true).from(type);
    }

    /** Gives each instance of a class, some perhaps more than once. */
    public void instances(long type, LongConsumer out) {
        for (long subclass : subclasses(type)) {
            directInstances(subclass, out);
        }
    }

    /** Gives the nodes that have the class itself for a type. The consumer may read the data graph. */
    public void directInstances(long type, LongConsumer out) {
        for (Scan scan = data.scan().open(Scan.ANY, Vocabulary.TYPE, type, Scan.ANY); scan.next(); ) {
            data.meter.tick();
            out.accept(scan.get(0));
        }
    }

    /** Tests whether nodes are instances of a class. */
    public LongPredicate test(long type) {
        return tests.computeIfAbsent(type, Membership::new);
    }

    /** Looks up each node's types, until it has been asked so often that a set of all the instances costs less. */
    private final class Membership implements LongPredicate {
        private final long type;

        private long asked;
        private long enough = Long.MAX_VALUE;
        private @Nullable IdSet all;

        Membership(long type) {
            this.type = type;
        }

        @Override
        public boolean test(long node) {
            if (all != null) {
                return all.contains(node);
            }
            if (++asked == FEW_TESTS) {
                Scan scan = data.scan();
                enough = subclasses(type)
                        .longStream()
                        .map(each -> 1
                                + scan.open(Scan.ANY, Vocabulary.TYPE, each, Scan.ANY)
                                                .range()
                                                .rows()
                                        / ROWS_PER_SEEK)
                        .sum();
            }
            if (asked >= enough) {
                IdSet instances = data.terms.newSet();
                instances(type, instances::add);
                data.meter.hold(instances.bytes());
                all = instances;
            }
            if (node != typed) {
                typed = node;
                types.clear();
                data.objects(node, Vocabulary.TYPE, types);
            }
            for (int i = 0; i < types.size(); i++) {
                if (types.getLong(i) == type || superclasses(types.getLong(i)).contains(type)) {
                    return true;
                }
            }
            return false;
        }
    }
}
