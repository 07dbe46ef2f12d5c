package dev.thence.access;

import com.google.common.collect.Comparators;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Someone who makes requests.
 *
 * @param rights the widest right to each store, by its name or under {@link #EVERY_STORE}
 */
public record User(String name, Map<String, Right> rights) {
    public static final String EVERY_STORE = "*";

    /** The name of the user who stands for requests with no token. */
    public static final String ANONYMOUS = "anonymous";

    public static User ofEveryStore(String name, Right right) {
        return new User(name, Map.of(EVERY_STORE, right));
    }

    /** For {@link #EVERY_STORE} it says whether the user has the right to all stores, present and future. */
    public boolean may(Right right, String store) {
        return includes(rights.get(store), right) || includes(rights.get(EVERY_STORE), right);
    }

    public boolean mayWithAnyStore(Right right) {
        return rights.values().stream().anyMatch(held -> includes(held, right));
    }

    private static boolean includes(@Nullable Right held, Right wanted) {
        return held != null && held.compareTo(wanted) >= 0;
    }

    /** The same user, with another's rights too. */
    User with(@Nullable User other) {
        Map<String, Right> both = new HashMap<>(rights);
        if (other != null) {
            other.rights.forEach((store, right) -> both.merge(store, right, Comparators::max));
        }
        return new User(name, both);
    }
}
