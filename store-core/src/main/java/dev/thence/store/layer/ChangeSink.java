package dev.thence.store.layer;

import dev.thence.dictionary.Dictionary;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.term.Ids;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** Takes changes to what a store asserts, in the order in which they apply. */
public interface ChangeSink {
    /** A null graph is the unnamed one. */
    void quad(boolean added, Value s, Value p, Value o, @Nullable Value g);

    /** A null namespace removes the prefix. */
    void prefix(String name, @Nullable String namespace);

    /** It comes before a commit's other changes. */
    default void reasoning(MaintainedReasoning reasoning) {}

    /** It comes before a commit's prefixes and quads. {@link Setting#MAINTAIN} comes as part of the reasoning. */
    default void setting(Setting setting, String value) {}

    /** Takes a quad that is given by ids. */
    default void quad(boolean added, Dictionary terms, long s, long p, long o, long g) {
        quad(added, terms.term(s), terms.term(p), terms.term(o), g == Ids.NONE ? null : terms.term(g));
    }
}
