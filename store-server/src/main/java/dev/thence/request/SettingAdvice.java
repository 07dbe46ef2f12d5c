package dev.thence.request;

import dev.thence.Regime;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.store.layer.Setting;
import java.util.Optional;
import java.util.OptionalLong;

/** What a user should know after changing a store, so as not to wonder why its answers are as before. */
public final class SettingAdvice {
    private SettingAdvice() {}

    public static Optional<String> after(Setting changed, CommitMetadata now) {
        Regime regime = Setting.regime(now);
        boolean owl = now.reasoning().owl();
        return switch (changed) {
            case MAINTAIN, REGIME -> {
                if (regime == Regime.OWL_RL && !owl) {
                    yield Optional.of(
                            "The store does not maintain owl-rl, so queries work it out again after each commit. To keep it up to date, set maintain to owl-rl.");
                }
                yield changed == Setting.MAINTAIN && owl && regime != Regime.RULES
                        ? toSee(Regime.OWL_RL, regime)
                        : Optional.empty();
            }
            case SHAPES, QUERIES, KEEP_CHANGES, GEO_RELATIONS -> Optional.empty();
        };
    }

    public static Optional<String> afterRules(CommitMetadata now) {
        return now.reasoning().rules().isEmpty() ? Optional.empty() : toSee(Regime.RULES, Setting.regime(now));
    }

    /** The argument is what {@code Store.compact} gives. */
    public static Optional<String> afterCompaction(OptionalLong dropped) {
        return dropped.stream()
                .mapToObj(last -> "The feed no longer has the changes of commit " + last
                        + " or of earlier ones, as they may hold deleted text.")
                .findAny();
    }

    private static Optional<String> toSee(Regime wanted, Regime usual) {
        return wanted == usual
                ? Optional.empty()
                : Optional.of("Queries still use " + usual + ". Add --regime " + wanted
                        + ", or make that the default: thence settings STORE regime " + wanted);
    }
}
