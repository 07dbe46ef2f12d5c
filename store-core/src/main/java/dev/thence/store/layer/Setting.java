package dev.thence.store.layer;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.storage.file.CommitMetadata;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a user can set for one store. A commit records it, so it reaches the store's backups and replicas. */
public enum Setting {
    /** The widest standard regime that commits keep up to date. */
    MAINTAIN("rdfs"),
    /** The regime of the queries that name none. */
    REGIME("rdfs"),
    /** For how long the changes of each commit are to be kept. */
    KEEP_CHANGES("off"),
    /** Whether queries compute GeoSPARQL's relations where they are written as properties. */
    GEO_RELATIONS("off"),
    /** The store's own shapes, with how they apply. They have a command of their own, and so are not {@link #LISTED}. */
    SHAPES(""),

    /** The store's named queries, as a JSON object of their texts. They too have a command of their own. */
    QUERIES("");

    /** The settings that users see, and set by name. */
    public static final List<Setting> LISTED = List.of(MAINTAIN, REGIME, KEEP_CHANGES, GEO_RELATIONS);

    private static final Pattern DURATION = Pattern.compile("[1-9]\\d{0,5}[smhdw]");

    private final String usual;
    private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');

    Setting(String usual) {
        this.usual = usual;
    }

    public static Optional<Setting> find(String name) {
        return Stream.of(values())
                .filter(setting -> setting.toString().equals(name))
                .findFirst();
    }

    /**
     * The listed setting of a name.
     *
     * @throws InputException if there is none
     */
    public static Setting parse(String name) {
        return find(name)
                .filter(LISTED::contains)
                .orElseThrow(() -> new InputException(
                        "unknown setting '" + name + "': use maintain, regime, keep-changes or geo-relations"));
    }

    /** The value of every listed setting as of a commit, by name. */
    public static Map<String, String> all(CommitMetadata summary) {
        Map<String, String> all = new LinkedHashMap<>();
        LISTED.forEach(setting -> all.put(setting.toString(), setting.in(summary)));
        return Collections.unmodifiableMap(all);
    }

    /** The regime of the queries that name none, as of a commit. */
    public static Regime regime(CommitMetadata summary) {
        return summary.settings().isEmpty() ? Regime.RDFS : Regime.parse(REGIME.in(summary));
    }

    /** For how long the feed keeps a commit's changes, as of a commit. It is zero if there is no feed. */
    public static Duration keepChanges(CommitMetadata summary) {
        String text = summary.settings().get(KEEP_CHANGES.label);
        if (text == null) {
            return Duration.ZERO;
        }
        long[] seconds = {1, 60, 3600, 86_400, 604_800};
        int unit = text.length() - 1;
        return Duration.ofSeconds(Long.parseLong(text, 0, unit, 10) * seconds["smhdw".indexOf(text.charAt(unit))]);
    }

    /** Its value as of a commit. */
    public String in(CommitMetadata summary) {
        return this == MAINTAIN
                ? (summary.reasoning().owl() ? Regime.OWL_RL : Regime.RDFS).toString()
                : summary.settings().getOrDefault(toString(), usual);
    }

    /** The value that a new store has. */
    public String usual() {
        return usual;
    }

    /**
     * A value as the store spells it.
     *
     * @throws InputException if the setting cannot have the value
     */
    public String checked(String value) {
        if (!LISTED.contains(this)) {
            return value;
        }
        if (this == GEO_RELATIONS) {
            if (!value.equalsIgnoreCase("on") && !value.equalsIgnoreCase(usual)) {
                throw new InputException("geo-relations takes on or off, and not '" + value + "'");
            }
            return value.toLowerCase(Locale.ROOT);
        }
        if (this == KEEP_CHANGES) {
            String duration = value.toLowerCase(Locale.ROOT);
            if (!duration.equals(usual) && !DURATION.matcher(duration).matches()) {
                throw new InputException(
                        "keep-changes takes off, or a duration such as 30m, 12h or 7d, and not '" + value + "'");
            }
            return duration;
        }
        Regime regime = Regime.parse(value);
        if (this == MAINTAIN && regime != Regime.RDFS && regime != Regime.OWL_RL) {
            throw new InputException("a store maintains rdfs or owl-rl, not " + regime);
        }
        return regime.toString();
    }

    @Override
    public String toString() {
        return label;
    }
}
