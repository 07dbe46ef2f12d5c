package dev.thence.sparql.rule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import dev.thence.InputException;
import dev.thence.io.write.TermFormatter;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleLanguage;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.parse.RuleParser;
import dev.thence.sparql.parse.RuleText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.jspecify.annotations.Nullable;

/** Makes a rule of the engine for each triple in the head of each of a user's rules. */
public final class SparqlRules implements RuleLanguage {
    @Override
    public List<Rule> parse(String text) {
        List<Rule> rules = new ArrayList<>();
        try {
            for (RuleText written : RuleParser.parse(text)) {
                try {
                    written.head().forEach(triple -> rules.add(new Translation(written, triple).rule()));
                } catch (InputException e) {
                    throw new InputException(written.place() + e.getMessage());
                }
            }
        } catch (MalformedQueryException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
        return rules;
    }

    private static final class Translation {
        private final RuleText written;
        private final QuadTemplate head;
        private final Rule.Builder rule = new Rule.Builder();

        /** The slots of the variables that are bound so far. */
        private final Map<Integer, Integer> bound = new TreeMap<>();

        private final Set<Integer> constants = new HashSet<>();

        Translation(RuleText written, QuadTemplate head) {
            this.written = written;
            this.head = head;
            rule.traits.addAll(List.of(Rule.Trait.USERS, Rule.Trait.LEGAL));
        }

        Rule rule() {
            needed().forEach(step -> add(step, bound, rule.body));
            List<Integer> solution = List.copyOf(bound.values());
            BodyLiteral.Match conclusion = new BodyLiteral.Match(
                    inHead(head.subject(), solution),
                    inHead(head.predicate(), solution),
                    inHead(head.object(), solution),
                    false,
                    true);
            return rule.build(written.name(), conclusion, Rule.ListUse.NONE, null);
        }

        /** The body, less each {@code BIND} of a query whose failure would cost this triple nothing. */
        private List<Step> needed() {
            Deque<Step> steps = new ArrayDeque<>();
            VarSet used = QuadTemplate.variables(List.of(head));
            for (int i = written.body().size() - 1; i >= 0; i--) {
                Step step = written.body().get(i);
                boolean makesNodes =
                        written.head().stream().anyMatch(each -> isBlank(each.subject()) || isBlank(each.object()));
                if (!written.lenient()
                        || makesNodes
                        || !(step instanceof Step.Extend set)
                        || used.contains(set.variable())) {
                    steps.push(step);
                    used = used.union(step.mentioned());
                }
            }
            return List.copyOf(steps);
        }

        private static boolean isBlank(Term term) {
            return term instanceof Constant constant && constant.value().isBNode();
        }

        private int slot(Term term, Map<Integer, Integer> scope) {
            if (term instanceof Variable variable) {
                return scope.computeIfAbsent(variable.number(), number -> rule.slot(new Object()));
            }
            int slot = rule.slot(((Constant) term).value());
            constants.add(slot);
            return slot;
        }

        private void add(Step step, Map<Integer, Integer> scope, List<BodyLiteral> goals) {
            if (step instanceof Step.Join join && join.pattern() instanceof Pattern.Triple triple) {
                goals.add(new BodyLiteral.Match(
                        slot(triple.subject(), scope),
                        slot(triple.predicate(), scope),
                        slot(triple.object(), scope),
                        false,
                        true));
            } else if (step instanceof Step.Minus negation) {
                Map<Integer, Integer> inner = new TreeMap<>(scope);
                List<BodyLiteral> absent = new ArrayList<>();
                ((Pattern.Sequence) negation.pattern()).steps().forEach(each -> add(each, inner, absent));
                goals.add(new BodyLiteral.Absent(
                        absent,
                        inputs(step.mentioned(), scope).stream()
                                .filter(slot -> !constants.contains(slot))
                                .toList()));
            } else if (step instanceof Step.Filter filter) {
                Expression condition = filter.condition();
                goals.add(new BodyLiteral.Compute(
                        formula(condition, RuleExpression.Use.FILTER),
                        inputs(condition.variables(), scope),
                        BodyLiteral.Compute.NO_TARGET,
                        equations(condition, scope)));
            } else if (step instanceof Step.Extend set
                    && set.expression() instanceof Term same
                    && !scope.containsKey(set.variable().number())) {
                scope.put(set.variable().number(), slot(same, scope));
            } else {
                Step.Extend set = (Step.Extend) step;
                rule.traits.add(Rule.Trait.MAKES_TERMS);
                int target = slot(set.variable(), scope);
                goals.add(new BodyLiteral.Compute(
                        formula(set.expression(), RuleExpression.Use.VALUE),
                        inputs(set.expression().variables(), scope),
                        target));
            }
        }

        private static List<Integer> inputs(VarSet variables, Map<Integer, Integer> scope) {
            return IntStream.of(variables.numbers())
                    .mapToObj(scope::get)
                    .filter(Objects::nonNull)
                    .toList();
        }

        private static Supplier<Function<List<Value>, @Nullable Value>> formula(
                Expression expression, RuleExpression.Use use) {
            Supplier<Function<List<Value>, @Nullable Value>> formula = () -> new RuleExpression(expression, use);
            // An unknown function is refused now, and not in some later commit.
            requireNonNull(formula.get());
            return formula;
        }

        /** The equalities that a filter cannot hold without. */
        private static List<BodyLiteral.Equation> equations(Expression condition, Map<Integer, Integer> scope) {
            return condition.operands(Builtin.AND).stream()
                    .filter(part -> part.is(Builtin.EQUAL) || part.is(Builtin.SAMETERM))
                    .map(part -> new BodyLiteral.Equation(
                            key(part.arguments().get(0), scope),
                            key(part.arguments().get(1), scope)))
                    .toList();
        }

        private static BodyLiteral.Compute key(Expression side, Map<Integer, Integer> scope) {
            return new BodyLiteral.Compute(
                    formula(side, RuleExpression.Use.KEY),
                    inputs(side.variables(), scope),
                    BodyLiteral.Compute.NO_TARGET);
        }

        /**
         * A blank node is named after the rule and the solution, so it stays the same in every commit and on every
         * replica.
         */
        private int inHead(Term term, List<Integer> solution) {
            if (!isBlank(term)) {
                return slot(term, bound);
            }
            String seed = written.identity() + term;
            Function<List<Value>, @Nullable Value> label = in -> Values.bnode("r"
                    + Hashing.sha256()
                            .hashString(seed + Lists.map(in, TermFormatter::full), UTF_8)
                            .toString()
                            .substring(0, 32));
            int slot = rule.slot(new Object());
            rule.traits.add(Rule.Trait.MAKES_TERMS);
            rule.body.add(new BodyLiteral.Compute(() -> label, solution, slot));
            return slot;
        }
    }
}
