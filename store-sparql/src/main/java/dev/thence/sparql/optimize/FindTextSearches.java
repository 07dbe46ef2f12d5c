package dev.thence.sparql.optimize;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Gathers the triple patterns that describe a text search, in the vocabulary of RDF4J's Lucene Sail, into one node. */
final class FindTextSearches extends SequencePass {
    static final String NAMESPACE = "http://www.openrdf.org/contrib/lucenesail#";
    private static final Set<String> PARTS = Set.of("query", "property", "score", "snippet", "literal");

    static boolean startsSearch(Pattern.Triple triple) {
        return !triple.inTerm()
                && triple.predicate() instanceof Constant predicate
                && predicate.value().stringValue().equals(NAMESPACE + "matches");
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        return pattern instanceof Pattern.Triple triple && startsSearch(triple)
                ? search(triple, List.of())
                : super.pattern(pattern);
    }

    @Override
    protected Step step(Step step) {
        return tripleOf(step) != null ? step : super.step(step);
    }

    @Override
    List<Step> steps(List<Step> written) {
        Map<Term, List<Pattern.Triple>> partsByNode = new HashMap<>();
        for (Step step : written) {
            Pattern.Triple triple = tripleOf(step);
            if (triple != null && startsSearch(triple)) {
                partsByNode.put(triple.object(), new ArrayList<>());
            }
        }
        if (partsByNode.isEmpty()) {
            return written;
        }
        List<Step> others = new ArrayList<>();
        for (Step step : written) {
            Pattern.Triple triple = tripleOf(step);
            List<Pattern.Triple> parts = triple == null ? null : partsByNode.get(triple.subject());
            if (parts == null) {
                others.add(step);
            } else {
                parts.add(triple);
            }
        }
        return Lists.map(others, step -> {
            Pattern.Triple triple = tripleOf(step);
            return triple != null && startsSearch(triple)
                    ? new Step.Join(search(triple, partsByNode.getOrDefault(triple.object(), List.of())))
                    : step;
        });
    }

    static Pattern.@Nullable Triple tripleOf(Step step) {
        return step instanceof Step.Join join && join.pattern() instanceof Pattern.Triple triple && !triple.inTerm()
                ? triple
                : null;
    }

    private static Pattern search(Pattern.Triple matches, List<Pattern.Triple> parts) {
        Map<String, Term> byName = new HashMap<>();
        for (Pattern.Triple part : parts) {
            if (part.predicate().equals(new Constant(RDF.TYPE))
                    && localName(part.object()).equals("LuceneQuery")) {
                continue;
            }
            String name = localName(part.predicate());
            if (!PARTS.contains(name) || byName.put(name, part.object()) != null) {
                throw new InputException(
                        "a text search takes search:query, search:property, search:score, search:snippet and search:literal, each at most once");
            }
        }
        Term text = byName.get("query");
        if (text == null) {
            throw new InputException(
                    "search:matches needs a search:query beside it, as in ?s search:matches [ search:query \"mango\" ]");
        }
        return new Pattern.TextSearch(
                matches.subject(),
                matches.object(),
                text,
                byName.get("property"),
                byName.get("score"),
                byName.get("snippet"),
                byName.get("literal"),
                matches.graph());
    }

    private static String localName(Term term) {
        String iri = term instanceof Constant constant && constant.value().isIRI()
                ? constant.value().stringValue()
                : "";
        return iri.startsWith(NAMESPACE) ? iri.substring(NAMESPACE.length()) : "";
    }
}
