package dev.thence.job;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.thence.InputException;
import dev.thence.request.PrefixEdits;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sets a prefix, or removes it if the IRI is "". With no name it prints them all, as SPARQL declares them. */
public record PrefixesJob(
        @JsonSetter(nulls = Nulls.SET) @Nullable String name, String iri) implements Job {
    public static final PrefixesJob LIST = new PrefixesJob(null, "");

    @Override
    public Effect effect() {
        return name == null ? Effect.READS : Effect.WRITES;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        try (Snapshot snapshot = session.store().snapshot()) {
            Map<String, String> all = snapshot.summary().namespaces();
            if (name == null) {
                for (Map.Entry<String, String> prefix : new TreeMap<>(all).entrySet()) {
                    session.print(
                            ("PREFIX " + prefix.getKey() + ": <" + prefix.getValue() + ">").replaceAll("\\p{Cc}", "?"));
                }
                return true;
            }
            if (iri.isEmpty() && !all.containsKey(PrefixEdits.bare(name))) {
                throw new InputException("the store has no prefix " + PrefixEdits.bare(name) + ":");
            }
        }
        Consumer<Map<String, String>> edit = iri.isEmpty() ? PrefixEdits.remove(name) : PrefixEdits.set(name, iri);
        session.write(transaction -> transaction.editNamespaces(edit));
        return true;
    }

    /** Reads what {@link #LIST} prints. */
    public static Map<String, String> read(String listing) {
        Map<String, String> prefixes = new HashMap<>();
        Pattern.compile("(?m)^PREFIX (\\S*): <(.*)>$")
                .matcher(listing)
                .results()
                .forEach(line -> prefixes.put(line.group(1), line.group(2)));
        return prefixes;
    }
}
