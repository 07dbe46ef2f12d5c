package dev.thence.reason.rules.model;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.Maps;
import dev.thence.dictionary.Dictionary;
import dev.thence.quad.Hidden;
import dev.thence.term.Ids;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** The ids of the terms that rules name and compute. */
public interface RuleTerms {
    /** What a formula gets and gives for a variable that is unbound. No syntax can write this label. */
    Value UNBOUND = SimpleValueFactory.getInstance().createBNode(" unbound");

    /** A new term gets an id. */
    long id(Value term);

    /** For a {@link Hidden} id it is what proofs and messages show. */
    Value term(long id);

    /** The node for a {@link BodyLiteral.Tuple}. It is a blank node whose label lists the ids. */
    default long pack(long[] ids) {
        return id(SimpleValueFactory.getInstance()
                .createBNode(LongStream.of(ids)
                        .mapToObj(id -> Long.toString(id, Character.MAX_RADIX))
                        .collect(Collectors.joining("_", "row_", ""))));
    }

    default long[] unpack(long node) {
        return Splitter.on('_')
                .splitToStream(term(node).stringValue())
                .skip(1)
                .mapToLong(id -> Long.parseLong(id, Character.MAX_RADIX))
                .toArray();
    }

    private static Value shown(long hidden) {
        if (hidden == Hidden.UNBOUND) {
            return UNBOUND;
        }
        if (hidden == Hidden.UNIT || Hidden.isHelper(hidden)) {
            return SimpleValueFactory.getInstance().createBNode("subpattern");
        }
        boolean ofClasses = hidden == Hidden.ALIKE || (hidden >= Hidden.LIKE && hidden <= Hidden.SUBCLASSES_FOR);
        return hidden == Hidden.ON ? OWL.ONPROPERTY : ofClasses ? RDFS.SUBCLASSOF : OWL.SAMEAS;
    }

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
                return term.isBNode() && term.equals(UNBOUND) ? Hidden.UNBOUND : ids.applyAsLong(term);
            }

            @Override
            public Value term(long id) {
                return Hidden.is(id) ? shown(id) : terms.apply(id);
            }
        };
    }
}
