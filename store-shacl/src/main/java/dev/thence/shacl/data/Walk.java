package dev.thence.shacl.data;

import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.PropertyPath;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.List;

/** A path, made ready to be followed through one data graph. */
public interface Walk {
    /** Appends the nodes to which the path leads from any of some nodes, in any order and perhaps with repeats. */
    void append(LongList starts, LongArrayList out);

    /** Fills an empty list with the nodes to which the path leads from one node, in ascending order and each once. */
    default void from(long start, LongArrayList out) {
        append(LongList.of(start), out);
        sortDistinct(out);
    }

    default LongArrayList from(long start) {
        LongArrayList ends = new LongArrayList();
        from(start, ends);
        return ends;
    }

    /** Follows a path forwards, or else from its end to its start. */
    static Walk of(PropertyPath path, boolean forwards, DataGraph data) {
        if (path instanceof PropertyPath.Link link) {
            return new Link(data, data.terms.constant(link.predicate()), forwards);
        }
        if (path instanceof PropertyPath.Inverse inverse) {
            return of(inverse.path(), !forwards, data);
        }
        if (path instanceof PropertyPath.Negated negated) {
            return new Negated(
                    data,
                    LongList.of(negated.predicates().stream()
                            .mapToLong(data.terms::constant)
                            .toArray()),
                    forwards);
        }
        List<Walk> parts =
                path.parts().stream().map(part -> of(part, forwards, data)).toList();
        if (path instanceof PropertyPath.Repeat repeat) {
            return repeat.many()
                    ? new Repeat(data, parts.get(0), repeat.zero())
                    : new Alternatives(List.of(new Chain(List.of()), parts.get(0)));
        }
        return path instanceof PropertyPath.Chain
                ? new Chain(forwards ? parts : com.google.common.collect.Lists.reverse(parts))
                : new Alternatives(parts);
    }

    private static void sortDistinct(LongArrayList ids) {
        long[] all = ids.elements();
        Arrays.sort(all, 0, ids.size());
        int kept = 0;
        for (int i = 0; i < ids.size(); i++) {
            if (kept == 0 || all[i] != all[kept - 1]) {
                all[kept++] = all[i];
            }
        }
        ids.size(kept);
    }

    /** One triple. */
    record Link(DataGraph data, long predicate, boolean forwards) implements Walk {
        @Override
        public void from(long start, LongArrayList out) {
            if (Terms.isLocal(predicate)) {
                return;
            }
            if (forwards) {
                data.objects(start, predicate, out);
            } else {
                data.subjects(predicate, start, out);
            }
        }

        @Override
        public void append(LongList starts, LongArrayList out) {
            for (int i = 0; i < starts.size(); i++) {
                from(starts.getLong(i), out);
            }
        }
    }

    /** One triple with any predicate but some. */
    record Negated(DataGraph data, LongList predicates, boolean forwards) implements Walk {
        @Override
        public void append(LongList starts, LongArrayList out) {
            for (long start : starts) {
                data.each(forwards ? start : Scan.ANY, Scan.ANY, forwards ? Scan.ANY : start, (s, p, o) -> {
                    if (!predicates.contains(p)) {
                        out.add(forwards ? o : s);
                    }
                });
            }
            data.account(out.size());
        }
    }

    /** Steps in turn. With none, it stays where it starts. */
    record Chain(List<Walk> steps) implements Walk {
        @Override
        public void append(LongList starts, LongArrayList out) {
            LongList reached = starts;
            for (Walk step : steps) {
                LongArrayList next = new LongArrayList();
                step.append(reached, next);
                sortDistinct(next);
                reached = next;
            }
            out.addAll(reached);
        }
    }

    /** Any one of some paths. */
    record Alternatives(List<Walk> choices) implements Walk {
        @Override
        public void append(LongList starts, LongArrayList out) {
            choices.forEach(choice -> choice.append(starts, out));
        }
    }

    /** A step that is taken once or more, or with {@code zero} perhaps not at all. */
    record Repeat(DataGraph data, Walk step, boolean zero) implements Walk {
        @Override
        public void append(LongList starts, LongArrayList out) {
            LongSet seen = zero ? new LongOpenHashSet(starts) : new LongOpenHashSet();
            for (LongList frontier = starts; !frontier.isEmpty(); ) {
                LongArrayList next = new LongArrayList();
                step.append(frontier, next);
                next.removeIf((long node) -> !seen.add(node));
                data.account(seen.size());
                frontier = next;
            }
            out.addAll(seen);
        }
    }
}
