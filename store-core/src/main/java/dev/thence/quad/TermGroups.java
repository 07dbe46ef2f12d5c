package dev.thence.quad;

import static java.util.Objects.requireNonNull;

import dev.thence.storage.Rows;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.stream.LongStream;

/** Some groups of terms, each with a representative that is one of its members. It is immutable. */
final class TermGroups {

    static final TermGroups NONE = new TermGroups(Long2ObjectMaps.emptyMap());

    private final Long2ObjectMap<long[]> members = new Long2ObjectOpenHashMap<>(0);
    private final Long2LongMap representativeOf = new Long2LongOpenHashMap(0);
    private final long[] representatives;
    private final long[] allMembers;

    /** The groups are given by their representatives, and share no member. */
    TermGroups(Long2ObjectMap<LongList> groups) {
        for (long representative : groups.keySet()) {
            LongList group = groups.get(representative);
            members.put(representative, group.longStream().sorted().toArray());
            group.forEach((long member) -> representativeOf.put(member, representative));
        }
        representatives = members.keySet().longStream().sorted().toArray();
        allMembers = representativeOf.keySet().longStream().sorted().toArray();
    }

    boolean isEmpty() {
        return representatives.length == 0;
    }

    boolean contains(long term) {
        return representativeOf.containsKey(term);
    }

    /** The term itself, if it is in no group. */
    long representative(long term) {
        return representativeOf.getOrDefault(term, term);
    }

    /** In ascending order. The caller must not change it. */
    long[] representatives() {
        return representatives;
    }

    /** In ascending order. The caller must not change it. */
    long[] members(long representative) {
        return requireNonNull(members.get(representative));
    }

    /** A representative's members, or else the term alone. */
    long[] standsFor(long term) {
        long[] group = members.get(term);
        return group == null ? new long[] {term} : group;
    }

    /** Lists its members that have another representative in other groups. */
    void addMoved(TermGroups others, LongSet out) {
        LongStream.of(allMembers)
                .filter(each -> representative(each) != others.representative(each))
                .forEach(out::add);
    }

    /** The least member of any group that is not below an id, or {@link Rows#END}. */
    long firstFrom(long least) {
        int at = ceiling(allMembers, 0, least);
        return at == allMembers.length ? Rows.END : allMembers[at];
    }

    /** The number of members in an interval of ids. */
    int count(long least, long most) {
        return ceiling(allMembers, 0, most + 1) - ceiling(allMembers, 0, least);
    }

    /** The first position, from one on, at which an ascending array is not below a value. */
    static int ceiling(long[] sorted, int from, long value) {
        int found = Arrays.binarySearch(sorted, from, sorted.length, value);
        return found < 0 ? -found - 1 : found;
    }
}
