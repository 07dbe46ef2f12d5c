package dev.thence.sparql.parse;

import com.google.common.base.Ascii;
import dev.thence.InputException;
import dev.thence.io.csv.CsvTable;
import dev.thence.io.write.TermFormatter;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.budget.Budget;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDF4J;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.jspecify.annotations.Nullable;

/** Reads a query. */
public final class QueryParser {
    private final TermParser terms;
    private final Lexer in;
    private final PatternParser patterns;
    private final SelectParser select;
    private @Nullable SimpleDataset dataset;

    private QueryParser(TermParser terms) {
        this.terms = terms;
        this.in = terms.in;
        this.patterns = new PatternParser(terms);
        this.select = new SelectParser(terms, patterns);
    }

    /** Throws {@code MalformedQueryException} with the line and column of the first fault */
    public static Query parse(String text, @Nullable String base, Prefixes prefixes) {
        return parse(text, base, prefixes, null);
    }

    /** Parses within a request's time and heap. */
    public static Query parse(String text, @Nullable String base, Prefixes prefixes, Budget.@Nullable Meter meter) {
        return parse(text, base, prefixes, meter, null);
    }

    /** The same, and each of a table's rows is a solution that the {@code WHERE} starts from. */
    public static Query parse(
            String text,
            @Nullable String base,
            Prefixes prefixes,
            Budget.@Nullable Meter meter,
            @Nullable CsvTable rows) {
        TermParser terms = new TermParser(text, base, prefixes, meter);
        terms.rows = rows;
        try {
            return new QueryParser(terms).query();
        } catch (StackOverflowError tooDeep) {
            throw terms.in.error(terms.in.start, "the query is nested too deeply");
        }
    }

    /**
     * Reads one term, as Turtle writes it. A blank node is the store's own of that label.
     *
     * @throws InputException if the text is anything else
     */
    public static Value term(String text, Prefixes prefixes) {
        if (text.matches("_:\\S+")) {
            return TermFormatter.unlabelled(SimpleValueFactory.getInstance().createBNode(text.substring(2)));
        }
        try {
            TermParser terms = new TermParser(text, null, prefixes, null);
            Value term = terms.in.accept("a")
                    ? RDF.TYPE
                    : terms.data("an IRI in angle brackets, a prefixed name, a number, or text in quotes", 0);
            if (terms.in.kind != Lexer.Kind.END) {
                throw terms.in.expected("the end of the term");
            }
            return term;
        } catch (MalformedQueryException e) {
            throw new InputException(
                    "'" + Ascii.truncate(text, 80, "...") + "' is not a term in Turtle: " + e.getMessage());
        }
    }

    /** Whether brackets of any kind nest deeper than a limit, in a query or an update. */
    public static boolean nestsDeeperThan(String text, int limit) {
        int opening = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            // An escape may stand for a bracket.
            opening += c == '{' || c == '(' || c == '[' || c == '\\' ? 1 : 0;
        }
        if (opening <= limit) {
            return false;
        }
        int depth = 0;
        for (Lexer in = new Lexer(text); in.kind != Lexer.Kind.END && depth <= limit; in.next()) {

            depth += Stream.of("{", "(", "[", "{|").anyMatch(in::is)
                    ? 1
                    : Stream.of("}", ")", "]", "|}").anyMatch(in::is) ? -1 : 0;
        }
        return depth > limit;
    }

    private Query query() {
        terms.prologue();
        if (in.accept("SELECT")) {
            select.projection();
            Pattern pattern = select.modifiers(where());
            return finish(Query.Form.SELECT, pattern, select.projected(), List.of());
        }
        if (in.accept("ASK")) {
            return finish(Query.Form.ASK, select.modifiers(where()), List.of(), List.of());
        }
        if (in.accept("CONSTRUCT")) {
            return construct();
        }
        if (in.accept("DESCRIBE")) {
            return describe();
        }
        throw in.expected("SELECT, ASK, CONSTRUCT, DESCRIBE, PREFIX or BASE");
    }

    private Query finish(Query.Form form, Pattern pattern, List<Variable> results, List<QuadTemplate> template) {
        if (in.kind != Lexer.Kind.END) {
            throw in.expected(
                    "the end of the query. After the pattern may come GROUP BY, HAVING, ORDER BY, LIMIT or OFFSET, and VALUES, in that order");
        }
        return new Query(form, pattern, results, template, dataset, terms.declared, terms.variables.list());
    }

    private void datasetClauses() {
        while (in.accept("FROM")) {
            dataset = dataset == null ? new SimpleDataset() : dataset;
            if (in.accept("NAMED")) {
                dataset.addNamedGraph(terms.iri());
            } else {
                // RDF4J's parser takes FROM DEFAULT for the unnamed graph.
                dataset.addDefaultGraph(in.accept("DEFAULT") ? RDF4J.NIL : terms.iri());
            }
        }
    }

    private Pattern where() {
        datasetClauses();
        if (!in.accept("WHERE") && !in.is("{")) {
            throw in.expected("WHERE or \"{\"");
        }
        return patterns.where();
    }

    private Query construct() {
        boolean abbreviated = !in.is("{");
        if (abbreviated) {
            datasetClauses();
            in.expect("WHERE");
        }
        List<QuadTemplate> template = new TemplateParser(terms, TemplateParser.Use.CONSTRUCT).parse();
        Pattern pattern = select.modifiers(
                abbreviated ? terms.afterRows(TemplateParser.asPattern(template, terms.variables)) : where());
        return finish(Query.Form.CONSTRUCT, pattern, terms.variables.named(QuadTemplate.variables(template)), template);
    }

    private Query describe() {
        boolean all = in.accept("*");
        List<Variable> described = new ArrayList<>();
        List<Step> constants = new ArrayList<>();
        while (!all && (described.isEmpty() || in.isIri() || in.kind == Lexer.Kind.VARIABLE)) {
            Term term = terms.variableOrIri();
            Variable variable = term instanceof Variable itself ? itself : terms.variables.fresh();
            described.add(variable);
            if (term instanceof Constant) {
                constants.add(new Step.Extend(variable, term));
            }
        }
        datasetClauses();
        Pattern pattern = select.modifiers(in.is("WHERE") || in.is("{") ? where() : terms.afterRows(Pattern.unit()));
        // An IRI is described whether or not the pattern has solutions.
        Pattern whole =
                constants.isEmpty() ? pattern : new Pattern.Union(List.of(new Pattern.Sequence(constants), pattern));
        return finish(
                Query.Form.DESCRIBE,
                whole,
                all ? terms.variables.named(pattern.scope().possible()) : described,
                List.of());
    }
}
