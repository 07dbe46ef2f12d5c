package dev.thence.sparql;

import dev.thence.io.write.TermFormatter;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.exec.batch.Profile;
import dev.thence.sparql.plan.Operation;
import dev.thence.sparql.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.eclipse.rdf4j.query.explanation.GenericPlanNode;
import org.jspecify.annotations.Nullable;

/**
 * A plan for people to read: its operations in the order in which rows pass them, with the plans inside them indented.
 */
public final class PlanReport {
    private final Plan plan;
    private final @Nullable Profile profile;
    private final OperationText wording;

    PlanReport(Plan plan, @Nullable Profile profile, TermFormatter notation) {
        this.plan = plan;
        this.profile = profile;
        this.wording = new OperationText(notation);
    }

    /** The plan as RDF4J's {@code explain} gives one. */
    public GenericPlanNode tree() {
        GenericPlanNode root = new GenericPlanNode("Query");
        root.setPlans(nodes(plan));
        return root;
    }

    private List<GenericPlanNode> nodes(Plan steps) {
        List<GenericPlanNode> nodes = new ArrayList<>();
        for (Plan.Node step : steps.nodes()) {
            GenericPlanNode node = new GenericPlanNode(wording.of(step.operation()));
            node.setResultSizeEstimate(Math.ceil(step.rows()));
            if (profile != null) {
                node.setResultSizeActual(profile.of(step).rows());
                node.setTotalTimeActual(profile.of(step).nanos() / 1e6);
            }
            node.setPlans(inside(step.operation()));
            nodes.add(node);
        }
        return nodes;
    }

    private List<GenericPlanNode> inside(Operation operation) {
        if (operation instanceof Operation.Union union) {
            return Lists.map(union.branches(), branch -> {
                GenericPlanNode node = new GenericPlanNode("Branch");
                node.setPlans(nodes(branch));
                return node;
            });
        }
        if (operation instanceof Operation.TopSeek top) {
            return nodes(top.plan());
        }
        Plan inner = operation instanceof Operation.HashJoin join
                ? join.build()
                : operation instanceof Operation.Optional optional
                        ? optional.plan()
                        : operation instanceof Operation.Exists exists
                                ? exists.plan()
                                : operation instanceof Operation.EachGraph each
                                        ? each.plan()
                                        : operation instanceof Operation.Lateral lateral ? lateral.plan() : null;
        return inner == null ? List.of() : nodes(inner);
    }

    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        write(nodes(plan), "", out);
        return out.isEmpty() ? "The one empty row\n" : out.toString();
    }

    private static void write(@Nullable List<GenericPlanNode> nodes, String indent, StringBuilder out) {
        for (GenericPlanNode node : nodes == null ? List.<GenericPlanNode>of() : nodes) {
            out.append(indent).append(node.getType());
            if (node.getResultSizeEstimate() != null) {
                out.append(String.format(Locale.ROOT, "  [estimated %,.0f", node.getResultSizeEstimate()));
                out.append(
                        node.getResultSizeActual() == null
                                ? "]"
                                : String.format(
                                        Locale.ROOT,
                                        ", rows %,d, %.2f ms]",
                                        node.getResultSizeActual(),
                                        node.getTotalTimeActual()));
            }
            write(node.getPlans(), indent + "  ", out.append('\n'));
        }
    }
}
