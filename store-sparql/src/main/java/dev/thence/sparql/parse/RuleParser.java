package dev.thence.sparql.parse;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.term.validation.TermValidation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/**
 * Reads rules in the syntax of the W3C's draft SPARQL 1.2 RL, or written as {@code CONSTRUCT} queries. A body may also have whatever a
 * query's pattern may.
 */
public final class RuleParser {
    private static final java.util.regex.Pattern NAME =
            java.util.regex.Pattern.compile("#[ \\t]*(?:(?:rule|name):[ \\t]*)?([\\w.-]+)\\s*$");

    private final TermParser terms;
    private final Lexer in;
    private final List<RuleText> rules = new ArrayList<>();
    private final Map<String, Integer> repeats = new HashMap<>();
    private String name = "";

    private PatternParser patterns;

    /** Where the rule has a {@code FOR}, which only earlier drafts have, or -1. */
    private int unsupported;

    private RuleParser(String text) {
        this.terms = new TermParser(text, null, Prefixes.NONE, null);
        this.in = terms.in;
        this.patterns = new PatternParser(terms);
    }

    /** Throws {@code MalformedQueryException} with the line and column of the first fault. */
    public static List<RuleText> parse(String text) {
        RuleParser parser = new RuleParser(text);
        try {
            for (parser.prologue(); parser.in.kind != Lexer.Kind.END; parser.prologue()) {
                parser.rule();
            }
        } catch (StackOverflowError tooDeep) {
            throw parser.in.error(parser.in.start, "the rule is nested too deeply");
        }
        return parser.rules;
    }

    private void prologue() {
        terms.prologue();
        // Rules that declare a version are stored, and must keep the meaning that they were stored with.
        in.strict = false;
        if (in.is("IMPORTS")) {
            throw in.error(
                    in.start,
                    "IMPORTS is not supported, as a store must have all of its rules. Put the imported rules in this text");
        }
    }

    private void rule() {
        int start = in.start;
        Matcher comment = NAME.matcher(in.textBefore());
        name = comment.find() ? comment.group(1) : "rule-" + (rules.size() + 1);
        unsupported = -1;
        terms.forgetVariables();
        patterns = new PatternParser(terms, this::nestedElement);
        boolean query = in.is("CONSTRUCT");
        List<QuadTemplate> head;
        List<Step> body = List.of();
        if (in.accept("RULE") || in.accept("CONSTRUCT")) {
            optionalName();
            query |= in.accept("CONSTRUCT");
            head = template();
            forClause();
            if (!in.accept("WHERE") && !query) {
                throw in.expected("WHERE");
            }
            body = body(query);
        } else if (in.accept("IF")) {
            optionalName();
            forClause();
            body = body(false);
            in.expect("THEN");
            head = template();
        } else if (in.accept("DATA")) {
            head = template();
        } else {
            throw in.expected("RULE, IF, DATA, CONSTRUCT, PREFIX, BASE or VERSION");
        }
        if (unsupported >= 0 && !head.isEmpty()) {
            throw in.error(unsupported, "FOR is not supported. Write the condition in the body");
        }
        checkBound(QuadTemplate.variables(head), bound(body), start, "nothing in the rule's body");
        String text = in.textSince(start).replaceAll("\\s+", " ");
        Supplier<String> place = () -> String.valueOf(in.error(start, "").getMessage());
        rules.add(new RuleText(name, place, text + head + repeats.merge(text, 1, Integer::sum), head, body, query));
    }

    private void optionalName() {
        if (in.isIri()) {
            String written = in.text;
            boolean prefixed = in.kind == Lexer.Kind.PREFIXED_NAME;
            terms.iri();
            name = prefixed ? written : "<" + written + ">";
        }
    }

    private void forClause() {
        if (in.is("FOR")) {
            unsupported = in.start;
            in.next();
            terms.variable();
            in.expect("IN");
            terms.iri();
        }
    }

    private List<QuadTemplate> template() {
        return new TemplateParser(terms, TemplateParser.Use.RULE).parse();
    }

    private List<Step> body(boolean query) {
        boolean asserted = in.accept("DATA");
        List<Step> steps = new Block(VarSet.EMPTY, query, true).read();
        return asserted
                ? List.of(new Step.Join(new Pattern.Graph(RuleText.ASSERTED, new Pattern.Sequence(steps))))
                : steps;
    }

    private static VarSet bound(List<Step> steps) {
        return new Pattern.Sequence(steps).scope().possible();
    }

    /** A {@code NOT} or a {@code SET} within one of SPARQL's own groups. */
    private List<Step> nestedElement() {
        if (in.is("LATERAL")) {
            throw in.error(
                    in.start,
                    "a rule cannot have LATERAL. Join the patterns, and use MAX or NOT for the greatest value");
        }
        if (in.is("GROUP")) {
            throw in.error(in.start, "GROUP BY belongs to a subquery. Write { SELECT … WHERE { … } GROUP BY … }");
        }
        return in.accept("NOT")
                ? List.of(negation(in.accept("DATA"), patterns::group))
                : in.is("SET") ? required(assignment()) : List.of();
    }

    private static Step negation(boolean asserted, Supplier<Pattern> block) {
        Pattern pattern = asserted ? new Pattern.Graph(RuleText.ASSERTED, block.get()) : block.get();
        return new Step.Filter(new Expression.Call(Builtin.NOT, new Expression.Exists(pattern)));
    }

    /** An assignment that drops a solution for which it has no value. */
    private static List<Step> required(Step.Extend assignment) {
        return List.of(assignment, new Step.Filter(new Expression.Call(Builtin.BOUND, assignment.variable())));
    }

    private Step.Extend assignment() {
        boolean set = in.take().equals("SET");
        in.expect("(");
        Variable variable = set ? terms.variable() : null;
        if (set && !(in.kind == Lexer.Kind.PREFIXED_NAME && in.take().equals(":") && in.accept("="))) {
            throw in.expected("\":=\"");
        }
        Expression value = patterns.expressions(null).expression();
        if (variable == null || in.is("AS")) {
            in.expect("AS");
            Variable named = terms.variable();
            if (variable != null && !variable.equals(named)) {
                throw in.error(in.start, "the assignment names two variables");
            }
            variable = named;
        }
        in.expect(")");
        return new Step.Extend(variable, value);
    }

    private void checkBound(VarSet used, VarSet bound, int offset, String binder) {
        for (Variable variable : terms.variables.named(used.minus(bound))) {
            throw in.error(offset, variable + " is used, but " + binder + " binds it");
        }
    }

    /** The elements between one pair of braces. */
    private final class Block implements TriplesParser.Sink {
        private final VarSet outer;
        private final boolean query;
        private final boolean outermost;
        private final List<Step> steps = new ArrayList<>();

        /** In a query, a filter sees the whole of its group. */
        private final Map<Integer, Step> filters = new LinkedHashMap<>();

        private final Map<String, Variable> labels = new HashMap<>();

        Block(VarSet outer, boolean query, boolean outermost) {
            this.outer = outer;
            this.query = query;
            this.outermost = outermost;
        }

        private VarSet inScope() {
            return outer.union(bound(steps));
        }

        List<Step> read() {
            TriplesParser triples = new TriplesParser(terms, this);
            in.expect("{");
            if (in.accept("SELECT")) {
                steps.add(new Step.Join(patterns.subquery()));
                in.expect("}");
                return steps;
            }
            for (boolean separated = true; !in.accept("}"); ) {
                boolean triple = separated && triples.atSubject();
                if (triple) {
                    triples.sameSubject();
                } else {
                    element(separated);
                }
                separated = in.accept(".") || !triple;
            }
            filters.forEach(this::add);
            return steps;
        }

        private void element(boolean separated) {
            int start = in.start;
            if (in.accept("NOT")) {
                steps.add(negation(in.accept("DATA"), this::inner));
            } else if (in.accept("FILTER")) {
                Step filter = new Step.Filter(new ExpressionParser(terms, this::inner, null).constraint());
                if (query) {
                    filters.put(start, filter);
                } else {
                    add(start, filter);
                }
            } else if (in.is("SET") || (in.is("BIND") && !query)) {
                required(assignment()).forEach(step -> add(start, step));
            } else if (in.is("BIND")) {
                add(start, assignment());
            } else {
                steps.addAll(patterns.element(separated));
            }
        }

        private Pattern inner() {
            return new Pattern.Sequence(new Block(inScope(), query, false).read());
        }

        private void add(int offset, Step step) {
            Expression expression = step instanceof Step.Filter filter
                    ? filter.condition()
                    : step instanceof Step.Extend set ? set.expression() : null;
            if (step instanceof Step.Extend set && inScope().contains(set.variable())) {
                throw in.error(offset, set.variable() + " is bound already, and an assignment needs a new variable");
            }
            // In a query, an EXISTS may use a variable that is bound after it.
            if (expression != null && (outermost || !query)) {
                checkBound(
                        expression
                                .rewrite(part -> part instanceof Expression.Exists ? Constant.TRUE : part)
                                .variables(),
                        inScope(),
                        offset,
                        "nothing before it");
            }
            steps.add(step);
        }

        @Override
        public Term blankNode(@Nullable String label, int offset) {
            return label == null
                    ? terms.variables.fresh()
                    : labels.computeIfAbsent(label, unseen -> terms.variables.fresh());
        }

        @Override
        public void triple(Term subject, Term predicate, Term object) {
            steps.add(new Step.Join(new Pattern.Triple(subject, predicate, object, null)));
        }

        @Override
        public Term tripleTerm(Term subject, Term predicate, Term object) {
            Variable term = terms.variables.fresh();
            steps.add(new Step.Join(new Pattern.Triple(subject, predicate, object, term, true)));
            return term;
        }

        @Override
        public void path(Term subject, PropertyPath path, Term object, int offset) {
            if (path instanceof PropertyPath.Link link) {
                triple(subject, new Constant(link.predicate()), object);
            } else if (path instanceof PropertyPath.Inverse inverse) {
                path(object, inverse.path(), subject, offset);
            } else if (path instanceof PropertyPath.Chain chain) {
                Term from = subject;
                for (int i = 0; i < chain.steps().size(); i++) {
                    Term to = i + 1 == chain.steps().size() ? object : terms.variables.fresh();
                    path(from, chain.steps().get(i), to, offset);
                    from = to;
                }
            } else {
                steps.add(new Step.Join(new Pattern.Path(subject, path, object, null)));
            }
        }

        @Override
        public void check(Term term, int offset) {
            String fault = term instanceof Constant constant ? TermValidation.fault(constant.value()) : null;
            if (fault != null) {
                throw in.error(offset, fault);
            }
        }
    }
}
