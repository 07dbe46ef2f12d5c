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
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Reads rules in the syntax of the W3C's draft rules language, or written as {@code CONSTRUCT} queries. */
public final class RuleParser {
    private static final java.util.regex.Pattern NAME =
            java.util.regex.Pattern.compile("#[ \\t]*(?:(?:rule|name):[ \\t]*)?([\\w.-]+)\\s*$");

    private final TermParser terms;
    private final Lexer in;
    private final List<RuleText> rules = new ArrayList<>();
    private final Map<String, Integer> repeats = new HashMap<>();
    private String name = "";

    /** Where a part of the draft is used that has no meaning here, or -1. */
    private int unsupported;

    private RuleParser(String text) {
        this.terms = new TermParser(text, null, Prefixes.NONE, null);
        this.in = terms.in;
    }

    /** Throws {@code MalformedQueryException} with the line and column of the first fault. */
    public static List<RuleText> parse(String text) {
        RuleParser parser = new RuleParser(text);
        try {
            for (parser.terms.prologue(); parser.in.kind != Lexer.Kind.END; parser.terms.prologue()) {
                parser.rule();
            }
        } catch (StackOverflowError tooDeep) {
            throw parser.in.error(parser.in.start, "the rule is nested too deeply");
        }
        return parser.rules;
    }

    private void rule() {
        int start = in.start;
        Matcher comment = NAME.matcher(in.textBefore());
        name = comment.find() ? comment.group(1) : "rule-" + (rules.size() + 1);
        unsupported = -1;
        terms.forgetVariables();
        boolean query = in.is("CONSTRUCT");
        List<QuadTemplate> head;
        List<Step> body = List.of();
        if (in.accept("RULE") || in.accept("CONSTRUCT")) {
            optionalName();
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
            throw in.expected("RULE, IF, DATA, CONSTRUCT, PREFIX or BASE");
        }
        if (unsupported >= 0 && !head.isEmpty()) {
            throw in.error(unsupported, "FOR and WHERE DATA are not supported. Write the condition in the body");
        }
        checkBound(QuadTemplate.variables(head), bound(body), start, "nothing in the rule's body");
        String text = in.textSince(start).replaceAll("\\s+", " ");
        String place = String.valueOf(in.error(start, "").getMessage());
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
        if (in.is("DATA")) {
            unsupported = in.start;
            in.next();
        }
        return new Block(VarSet.EMPTY, query, false).read();
    }

    private static VarSet bound(List<Step> steps) {
        VarSet bound = VarSet.EMPTY;
        for (Step step : steps) {
            bound = step instanceof Step.Join
                    ? bound.union(step.mentioned())
                    : step instanceof Step.Extend set ? bound.with(set.variable()) : bound;
        }
        return bound;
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
        private final boolean negated;
        private final List<Step> steps = new ArrayList<>();

        /** In a query, a filter sees the whole of its group. */
        private final Map<Integer, Step> filters = new LinkedHashMap<>();

        private final Map<String, Variable> labels = new HashMap<>();

        Block(VarSet outer, boolean query, boolean negated) {
            this.outer = outer;
            this.query = query;
            this.negated = negated;
        }

        private VarSet inScope() {
            return outer.union(bound(steps));
        }

        List<Step> read() {
            TriplesParser triples = new TriplesParser(terms, this);
            in.expect("{");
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
            if (!negated && in.accept("NOT")) {
                steps.add(negation());
            } else if (in.accept("FILTER")) {
                Step filter = filter();
                if (query) {
                    filters.put(start, filter);
                } else {
                    add(start, filter);
                }
            } else if (!negated && (in.is("SET") || in.is("BIND"))) {
                add(start, assignment());
            } else {
                throw in.expected((separated ? "a triple pattern" : "\".\", \";\", \",\"")
                        + (negated ? ", FILTER" : ", FILTER, NOT, SET") + " or \"}\"");
            }
        }

        private Step negation() {
            return new Step.Minus(new Pattern.Sequence(new Block(inScope(), query, true).read()), null);
        }

        private Step filter() {
            if (!negated && in.accept("NOT")) {
                in.expect("EXISTS");
                return negation();
            }
            return new Step.Filter(expressions().constraint());
        }

        private ExpressionParser expressions() {
            return new ExpressionParser(
                    terms,
                    () -> {
                        throw in.error(
                                in.start, "a rule cannot have EXISTS here. Write the pattern itself, or NOT { ... }");
                    },
                    null);
        }

        private Step assignment() {
            boolean set = in.take().equals("SET");
            in.expect("(");
            Variable variable = set ? terms.variable() : null;
            if (set && !(in.kind == Lexer.Kind.PREFIXED_NAME && in.take().equals(":") && in.accept("="))) {
                throw in.expected("\":=\"");
            }
            Expression value = expressions().expression();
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

        private void add(int offset, Step step) {
            Expression expression = step instanceof Step.Filter filter
                    ? filter.condition()
                    : step instanceof Step.Extend set ? set.expression() : null;
            if (step instanceof Step.Extend set && inScope().contains(set.variable())) {
                throw in.error(offset, set.variable() + " is bound already, and an assignment needs a new variable");
            }
            if (expression != null) {
                checkBound(expression.variables(), inScope(), offset, "nothing before it");
                if (expression.isVolatile() || expression.anyPart(part -> part.is(Builtin.NOW))) {
                    throw in.error(
                            offset,
                            "a rule's functions must always give the same value. NOW, RAND, UUID, STRUUID, BNODE and those from outside SPARQL and XPath may not");
                }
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
                throw in.error(
                        offset,
                        "a path in a rule may use only / and ^. Write alternatives and repetition as further rules");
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
