package dev.thence.sparql.optimize;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.thence.InputException;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.term.xsd.DataValue;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * Writes Jena's {@code (?subject ?score ?literal ?graph ?property) text:query (property... "search" limit "lang:xx")}
 * as a {@code search:matches}. Only the subject and the search are required, and either may stand alone in place of its
 * list.
 */
final class JenaTextQuery {
    private static final int SCORE = 1;
    private static final int LITERAL = 2;
    private static final int PROPERTY = 4;

    private final Pattern.Triple call;
    private final Variables variables;
    private final List<Term> results;
    private final Deque<Term> arguments;
    private final Variable node;
    private final List<Step> search = new ArrayList<>();

    /** Takes the triples that spell the two lists out of the steps. */
    JenaTextQuery(Pattern.Triple call, List<Step> steps, Variables variables) {
        this.call = call;
        this.variables = variables;
        this.results = list(call.subject(), steps);
        this.arguments = new ArrayDeque<>(list(call.object(), steps));
        this.node = variables.fresh();
    }

    private static List<Term> list(Term start, List<Step> steps) {
        List<Term> members = new ArrayList<>();
        for (Term cell = start;
                cell instanceof Variable blank && !blank.isNamed();
                cell = take(cell, RDF.REST, steps)) {
            Term member = take(cell, RDF.FIRST, steps);
            if (member == null) {
                break;
            }
            members.add(member);
        }
        return members.isEmpty() ? List.of(start) : members;
    }

    private static @Nullable Term take(Term cell, IRI link, List<Step> steps) {
        for (int i = 0; i < steps.size(); i++) {
            Pattern.Triple triple = FindTextSearches.tripleOf(steps.get(i));
            if (triple != null
                    && triple.subject().equals(cell)
                    && triple.predicate().equals(new Constant(link))) {
                steps.remove(i);
                return triple.object();
            }
        }
        return null;
    }

    Pattern pattern() {
        List<Value> properties = new ArrayList<>();
        while (arguments.peek() instanceof Constant property && property.value().isIRI()) {
            properties.add(((Constant) arguments.remove()).value());
        }
        Term text = arguments.poll();
        if (text == null || results.size() > PROPERTY + 1) {
            throw new InputException(
                    "text:query takes a search, as in ?s text:query (rdfs:label \"mango\" 10), and gives at most five results");
        }
        long limit = arguments.peek() instanceof Constant first
                        && DataValue.of(first.value()) != null
                        && requireNonNull(DataValue.of(first.value())).key() instanceof BigDecimal number
                ? number.longValue()
                : 0;
        String language = text instanceof Constant constant && constant.value() instanceof Literal string
                ? string.getLanguage().orElse("")
                : "";
        for (Term option : Iterables.skip(arguments, limit == 0 ? 0 : 1)) {
            String written =
                    option instanceof Constant constant ? constant.value().stringValue() : option.toString();
            if (!written.startsWith("lang:")) {
                throw new InputException(
                        "text:query's argument '" + written + "' is not supported. For highlights use search:snippet");
            }
            language = written.substring("lang:".length());
        }
        search.add(new Step.Join(new Pattern.Triple(results.get(0), part("matches"), node, call.graph())));
        add("query", text);
        Term score = results.size() > SCORE || limit > 0 ? add("score", result(SCORE)) : node;
        restrict(properties, language);
        return limit > 0 ? best(limit, text, score) : new Pattern.Sequence(search);
    }

    private void restrict(List<Value> properties, String language) {
        if (properties.size() == 1 && results.size() <= PROPERTY) {
            add("property", new Constant(properties.get(0)));
        } else if (!properties.isEmpty() || results.size() > PROPERTY) {
            List<Expression> operands = new ArrayList<>(List.of(add("property", result(PROPERTY))));
            properties.forEach(property -> operands.add(new Constant(property)));
            search.add(
                    new Step.Filter(properties.isEmpty() ? Constant.TRUE : new Expression.Call(Builtin.IN, operands)));
        }
        if (results.size() > LITERAL || !language.isEmpty()) {
            Expression tag = new Expression.Call(Builtin.LANG, add("literal", result(LITERAL)));
            Constant wanted = new Constant(Values.literal(language.equals("none") ? "" : language));
            search.add(new Step.Filter(
                    language.isEmpty()
                            ? Constant.TRUE
                            : new Expression.Call(
                                    language.equals("none") ? Builtin.EQUAL : Builtin.LANGMATCHES, tag, wanted)));
        }
    }

    private Pattern best(long limit, Term text, Term score) {
        if (!(text instanceof Constant) || !(score instanceof Variable order)) {
            throw new InputException(
                    "text:query with a limit needs a string for its search, and a variable for its score");
        }
        List<Variable> kept = results.stream()
                .filter(Variable.class::isInstance)
                .map(Variable.class::cast)
                .distinct()
                .toList();
        Pattern sorted = new Pattern.OrderBy(new Pattern.Sequence(search), List.of(new Pattern.SortKey(order, true)));
        return new Pattern.Slice(new Pattern.Project(sorted, kept), 0, limit);
    }

    private Term result(int position) {
        return position < results.size() ? results.get(position) : variables.fresh();
    }

    /** The parts stay ahead of the filters that read them. */
    private Term add(String name, Term value) {
        search.add(1, new Step.Join(new Pattern.Triple(node, part(name), value, call.graph())));
        return value;
    }

    private static Constant part(String name) {
        return new Constant(Values.iri(FindTextSearches.NAMESPACE + name));
    }
}
