package dev.thence.quad;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.thence.storage.Cursor;
import dev.thence.storage.Table;
import dev.thence.storage.TableCursor;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;

/**
 * The groups that some closures keep in their {@link Hidden} relations, read into the heap for scans.
 *
 * @param names the groups of equal names that have an {@link Hidden#ALIAS}. All the facts of the others are stored
 * @param restrictions the groups of like restrictions
 */
record StoredGroups(TermGroups names, TermGroups restrictions) {

    private static final long[] EDGES = {Hidden.TWIN, Hidden.ALIAS};

    private static final StoredGroups NONE = new StoredGroups(TermGroups.NONE, TermGroups.NONE);

    private record Read(List<Table> older, StoredGroups groups) {}

    /** By the newest table that has a row of those relations, so a commit that changes no group has none read again. */
    private static final Cache<Table, Read> RECENT =
            CacheBuilder.newBuilder().weakKeys().softValues().build();

    static StoredGroups of(Indexes indexes, List<RuleClosure> closures) {
        List<Table> tables = tables(indexes, closures, QuadOrder.POSG);
        tables.removeIf(table -> !hasRows(table, Hidden.TWIN, Hidden.LIKE));
        if (tables.stream().noneMatch(table -> hasRows(table, Hidden.ALIAS, Hidden.LIKE))) {
            return NONE;
        }
        Table newest = tables.get(tables.size() - 1);
        List<Table> older = List.copyOf(tables.subList(0, tables.size() - 1));
        Read read = RECENT.getIfPresent(newest);
        if (read == null || !read.older.equals(older)) {
            Cursor byParent = Cursor.over(tables);
            Cursor byChild = Cursor.over(tables(indexes, closures, QuadOrder.SPOG));
            read = new Read(older, new StoredGroups(names(byParent, byChild), restrictions(byParent)));
            RECENT.put(newest, read);
        }
        return read.groups;
    }

    private static List<Table> tables(Indexes indexes, List<RuleClosure> closures, QuadOrder order) {
        List<Table> tables = new ArrayList<>();
        closures.forEach(closure -> tables.addAll(indexes.tables(closure.index(RuleClosure.DIRECT, order))));
        return tables;
    }

    private static boolean hasRows(Table table, long firstPredicate, long lastPredicate) {
        TableCursor row = new TableCursor(table);
        return row.seek(firstPredicate, 0, 0, 0) && row.k0 <= lastPredicate;
    }

    private static TermGroups restrictions(Cursor byParent) {
        Long2ObjectMap<LongList> groups = new Long2ObjectOpenHashMap<>();
        for (byParent.seek(Hidden.LIKE, 0, 0, 0); byParent.k0 == Hidden.LIKE; byParent.next()) {
            if (byParent.value != 0) {
                groups.computeIfAbsent(byParent.k1, (long representative) -> LongArrayList.of(representative))
                        .add(byParent.k2);
            }
        }
        return new TermGroups(groups);
    }

    private static TermGroups names(Cursor byParent, Cursor byChild) {
        LongSet parents = new LongOpenHashSet();
        LongSet roots = new LongOpenHashSet();
        for (byParent.seek(Hidden.ALIAS, 0, 0, 0); byParent.k0 == Hidden.ALIAS; byParent.next()) {
            if (byParent.value != 0 && parents.add(byParent.k1)) {
                roots.add(root(byParent.k1, byChild));
            }
        }
        Long2ObjectMap<LongList> groups = new Long2ObjectOpenHashMap<>();
        roots.forEach((long root) -> {
            LongList group = LongArrayList.of(root);
            for (int i = 0; i < group.size(); i++) {
                thirds(byParent, Hidden.TWIN, group.getLong(i), group);
                if (parents.contains(group.getLong(i))) {
                    thirds(byParent, Hidden.ALIAS, group.getLong(i), group);
                }
            }
            groups.put(root, group);
        });
        return new TermGroups(groups);
    }

    private static long root(long name, Cursor byChild) {
        LongList path = LongArrayList.of(name);
        for (int i = 0; i < path.size(); i++) {
            for (long edge : EDGES) {
                thirds(byChild, path.getLong(i), edge, path);
            }
        }
        return path.getLong(path.size() - 1);
    }

    /** Adds the third column of each row that starts with two ids. */
    private static void thirds(Cursor row, long first, long second, LongList out) {
        for (row.seek(first, second, 0, 0); row.k0 == first && row.k1 == second; row.next()) {
            if (row.value != 0) {
                out.add(row.k2);
            }
        }
    }
}
