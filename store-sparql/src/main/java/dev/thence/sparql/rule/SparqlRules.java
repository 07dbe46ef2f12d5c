package dev.thence.sparql.rule;

import dev.thence.InputException;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleLanguage;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.TripleTemplate;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.parse.RuleParser;
import dev.thence.sparql.parse.RuleText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.MalformedQueryException;

/** Makes rules of the engine for each triple in the head of each of a user's rules, and for the helper relations that those need. */
public final class SparqlRules implements RuleLanguage {

    @Override
    public List<Rule> parse(String text) {
        List<Rule> rules = new ArrayList<>();
        AtomicInteger predicates = new AtomicInteger();
        try {
            for (RuleText written : RuleParser.parse(text)) {
                try {
                    translate(new HelperRelations(written, rules, predicates));
                } catch (InputException e) {
                    throw new InputException(written.place().get() + e.getMessage());
                } catch (StackOverflowError tooDeep) {
                    throw new InputException(written.place().get() + "the rule is nested too deeply");
                }
            }
        } catch (MalformedQueryException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
        return rules;
    }

    private static void translate(HelperRelations helpers) {
        RuleText written = helpers.written;
        Normalizer normalizer = new Normalizer(helpers);
        boolean makesNodes = written.head().stream()
                .anyMatch(each -> each.subject().anyPart(SparqlRules::isBlank)
                        || each.object().anyPart(SparqlRules::isBlank));
        Map<List<Step>, List<Branch>> bodies = new HashMap<>();
        for (QuadTemplate triple : written.head()) {
            List<Branch> branches = bodies.computeIfAbsent(
                    makesNodes ? written.body() : needed(written.body(), triple),
                    steps -> normalizer.pattern(new Pattern.Sequence(steps), Normalizer.Context.TOP));
            branches.forEach(branch -> new Conclusion(helpers, branch, branches.size() > 1).add(triple));
        }
    }

    /** A body, less each {@code BIND} and {@code OPTIONAL} that cannot change what one triple of the head concludes. */
    private static List<Step> needed(List<Step> body, QuadTemplate triple) {
        Deque<Step> steps = new ArrayDeque<>();
        VarSet used = QuadTemplate.variables(List.of(triple));
        for (int i = body.size() - 1; i >= 0; i--) {
            Step step = body.get(i);
            VarSet binds = step instanceof Step.Extend set
                    ? VarSet.EMPTY.with(set.variable())
                    : step instanceof Step.LeftJoin optional
                            ? optional.pattern()
                                    .scope()
                                    .possible()
                                    .minus(new Pattern.Sequence(body.subList(0, i))
                                            .scope()
                                            .certain())
                            : null;
            if (binds == null || binds.intersects(used)) {
                steps.push(step);
                used = used.union(step.mentioned());
            }
        }
        return List.copyOf(steps);
    }

    private static boolean isBlank(Expression term) {
        return term instanceof Constant constant && constant.value().isBNode();
    }

    /** One triple of the head, for one branch of the body. */
    private static final class Conclusion {
        private final HelperRelations helpers;
        private final Branch solution;
        private final String shape;
        private final List<Atom.NewNode> nodes = new ArrayList<>();
        private final List<Atom> tripleTerms = new ArrayList<>();
        private Branch body;

        /** Among several branches, the same terms may be the values of different variables. */
        Conclusion(HelperRelations helpers, Branch branch, boolean amongOthers) {
            this.helpers = helpers;
            this.solution = branch;
            this.body = branch;
            this.shape = amongOthers ? branch.variables().keySet().toString() : "";
        }

        void add(QuadTemplate triple) {
            Atom.Triple head = new Atom.Triple(
                    cell(triple.subject()), cell(triple.predicate()), cell(triple.object()), Atom.Source.ALL);
            if (!head.cells().contains(Cell.UNBOUND)) {
                new RuleLowering(helpers)
                        .addRule(
                                head,
                                body.and(List.copyOf(nodes))
                                        .and(tripleTerms)
                                        .and(origin(head))
                                        .atoms());
            }
        }

        private Cell cell(Term term) {
            if (term instanceof Variable variable) {
                body = body.whereBound(body.cell(variable.number()));
                return body.cell(variable.number());
            }
            if (term instanceof TripleTemplate triple) {
                Cell whole = new Cell.Open();
                List<Cell> parts = List.of(cell(triple.subject()), cell(triple.predicate()), cell(triple.object()));
                tripleTerms.add(TripleTermAtoms.call(Builtin.TRIPLE, parts, whole));
                tripleTerms.add(new Atom.Differ(whole, Cell.UNBOUND));
                return whole;
            }
            if (!isBlank(term)) {
                return new Cell.Fixed(((Constant) term).value());
            }
            Cell node = new Cell.Open();
            nodes.add(new Atom.NewNode(
                    helpers.written.identity() + term + shape,
                    List.copyOf(solution.variables().values()),
                    node));
            return node;
        }

        /**
         * A node's label does not show its solution. So a helper relation notes one term of that, from which the search for a derivation
         * can start, unless the triple has that term itself.
         */
        private List<Atom> origin(Atom.Triple head) {
            Cell anchor = solution.atoms().stream()
                    .flatMap(atom ->
                            atom instanceof Atom.Triple triple ? Stream.of(triple.s(), triple.o()) : Stream.empty())
                    .filter(solution.variables()::containsValue)
                    .filter(Cell.Open.class::isInstance)
                    .findFirst()
                    .orElse(null);
            if (nodes.isEmpty() || anchor == null || head.cells().contains(anchor)) {
                return List.of();
            }
            Atom.NewNode node = nodes.get(0);
            List<Cell> columns = List.of(node.target(), anchor);
            return helpers.shared(
                            List.of(node.seed(), solution),
                            2,
                            made -> helpers.define(
                                    made, columns, solution.and(node).atoms()))
                    .read(columns);
        }
    }
}
