package dev.thence.sparql.plan;

import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.TripleTemplate;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.optimize.PropertyFunctions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;

/**
 * Ends the plan of a {@code CONSTRUCT} or a {@code DESCRIBE} with the operations that turn its solutions into a set of
 * triples.
 */
public final class GraphQueryPlanner {
    private final List<Plan.Node> nodes;
    private final Variables variables;
    private final Map<String, Value> given;
    private final Map<Term, Variable> blankNodes = new HashMap<>();
    private double rows;

    private GraphQueryPlanner(Plan solutions, Variables variables, Map<String, Value> given) {
        this.nodes = new ArrayList<>(solutions.nodes());
        this.variables = variables;
        this.given = given;
        this.rows = nodes.isEmpty() ? 1 : nodes.get(nodes.size() - 1).rows();
    }

    /**
     * Adds the operations that turn the solutions into distinct triples.
     *
     * @param triple the variables for the subject, the predicate and the object
     * @param given the caller's bindings, by name
     */
    public static Plan finish(
            Plan solutions, Query query, List<Variable> triple, Variables variables, Map<String, Value> given) {
        GraphQueryPlanner plan = new GraphQueryPlanner(solutions, variables, given);
        if (query.form() == Query.Form.DESCRIBE) {
            plan.add(new Operation.Describe(Lists.map(query.results(), plan::term), triple), JoinPlanner.GUESS);
        } else {
            List<QuadTemplate> template = Lists.map(
                    query.template(),
                    each -> new QuadTemplate(
                            plan.term(each.subject()), plan.term(each.predicate()), plan.term(each.object()), null));
            plan.add(new Operation.Construct(template, triple), template.size());
        }
        if (!copiesOnePattern(query)) {
            plan.add(new Operation.Distinct(VarSet.of(triple)), 1);
        }
        return new Plan(plan.nodes);
    }

    /** Such a query may copy a whole store, and cannot repeat a triple, as the default graph is a set. */
    private static boolean copiesOnePattern(Query query) {
        Pattern where = query.pattern() instanceof Pattern.Slice slice ? slice.input() : query.pattern();
        Pattern only = where instanceof Pattern.Sequence sequence
                        && sequence.steps().size() == 1
                        && sequence.steps().get(0) instanceof Step.Join join
                ? join.pattern()
                : where;
        return only instanceof Pattern.Triple pattern
                && pattern.graph() == null
                && (pattern.predicate() instanceof Variable || !PropertyFunctions.isNamedBy(pattern.predicate()))
                && query.template().size() == 1
                && QuadTemplate.variables(query.template())
                        .containsAll(pattern.scope().certain());
    }

    /** A blank node of the template becomes a variable that is bound to a new node in each solution, and likewise a triple term. */
    private Term term(Term written) {
        if (written instanceof TripleTemplate triple) {
            Expression made = new Expression.Call(
                    Builtin.TRIPLE, term(triple.subject()), term(triple.predicate()), term(triple.object()));
            Variable term = variables.fresh();
            add(new Operation.Extend(term, made), 1);
            return term;
        }
        if (written instanceof Constant constant && constant.value().isBNode()) {
            return blankNodes.computeIfAbsent(written, label -> {
                Variable node = variables.fresh();
                add(new Operation.Extend(node, new Expression.Call(Builtin.BNODE)), 1);
                return node;
            });
        }
        Value bound = written instanceof Variable variable ? given.get(variable.name()) : null;
        return bound == null ? written : new Constant(bound);
    }

    private void add(Operation operation, double rowsForEach) {
        rows *= rowsForEach;
        nodes.add(new Plan.Node(
                operation,
                rows,
                (nodes.isEmpty() ? 0 : nodes.get(nodes.size() - 1).cost()) + Costs.ROW * rows));
    }
}
