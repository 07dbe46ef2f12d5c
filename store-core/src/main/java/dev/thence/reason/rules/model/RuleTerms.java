package dev.thence.reason.rules.model;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.Maps;
import dev.thence.dictionary.Dictionary;
import dev.thence.term.Ids;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;

/** The ids of the terms that rules name and compute. */
public interface RuleTerms {
    /** A new term gets an id. */
    long id(Value term);

    Value term(long id);

    /**
     * For reading only, by any number of threads. A term that the dictionary lacks gets a local id.
     */
    static RuleTerms of(Dictionary dictionary) {
        long first = Ids.FIRST_LOCAL;
        BiMap<Value, Long> unstored = Maps.synchronizedBiMap(HashBiMap.create());
        return of(
                term -> {
                    long id = dictionary.id(term);
                    return id != Ids.NONE
                            ? id
                            : unstored.computeIfAbsent(term, key -> Ids.like(key, Ids.serial(first) + unstored.size()));
                },
                id -> id < first || Ids.isValue(id)
                        ? dictionary.term(id)
                        : requireNonNull(unstored.inverse().get(id)));
    }

    static RuleTerms of(ToLongFunction<Value> ids, LongFunction<Value> terms) {
        return new RuleTerms() {
            @Override
            public long id(Value term) {
                return ids.applyAsLong(term);
            }

            @Override
            public Value term(long id) {
                return id == Rule.SAME_VALUE_ID ? OWL.SAMEAS : terms.apply(id);
            }
        };
    }
}
