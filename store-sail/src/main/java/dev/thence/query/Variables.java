package dev.thence.query;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.rdf4j.query.algebra.ArbitraryLengthPath;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Difference;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.MultiProjection;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.Service;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.ZeroLengthPath;
import org.eclipse.rdf4j.query.algebra.helpers.AbstractQueryModelVisitor;
import org.jspecify.annotations.Nullable;

/** Which variables a piece of algebra mentions, may bind, and is sure to bind. */
final class Variables {
    private Variables() {}

    static Set<String> union(Collection<String> a, Collection<String> b) {
        Set<String> all = new LinkedHashSet<>(a);
        all.addAll(b);
        return all;
    }

    static Set<String> common(Collection<String> a, Collection<String> b) {
        Set<String> both = new LinkedHashSet<>(a);
        both.retainAll(b);
        return both;
    }

    static Set<String> mentioned(QueryModelNode node) {
        Set<String> names = new LinkedHashSet<>();
        node.visit(new AbstractQueryModelVisitor<RuntimeException>() {
            @Override
            protected void meetNode(QueryModelNode each) {
                if (each instanceof Var term && !term.hasValue()) {
                    names.add(term.getName());
                } else if (each instanceof ExtensionElem element) {
                    names.add(element.getName());
                } else if (each instanceof BindingSetAssignment
                        || each instanceof Group
                        || each instanceof Projection) {
                    names.addAll(((TupleExpr) each).getBindingNames());
                }
                each.visitChildren(this);
            }
        });
        return names;
    }

    static Set<String> possible(TupleExpr expr) {
        return bound(expr, false);
    }

    static Set<String> certain(TupleExpr expr) {
        return bound(expr, true);
    }

    /** RDF4J's own answer counts constants as variables, and takes BIND and UNDEF to be sure. */
    private static Set<String> bound(TupleExpr expr, boolean sure) {
        if (expr instanceof StatementPattern pattern) {
            return names(
                    pattern.getSubjectVar(),
                    pattern.getPredicateVar(),
                    pattern.getObjectVar(),
                    pattern.getContextVar());
        }
        if (expr instanceof ArbitraryLengthPath path) {
            return names(path.getSubjectVar(), path.getObjectVar(), path.getContextVar());
        }
        if (expr instanceof ZeroLengthPath path) {
            return names(path.getSubjectVar(), path.getObjectVar(), path.getContextVar());
        }
        if (expr instanceof InGraph graph) {
            return union(bound(graph.getArg(), sure), names(graph.name()));
        }
        if (expr instanceof BinaryTupleOperator pair) {
            Set<String> left = bound(pair.getLeftArg(), sure);
            if (expr instanceof Difference || (sure && expr instanceof LeftJoin)) {
                return left;
            }
            return sure && expr instanceof Union
                    ? common(left, bound(pair.getRightArg(), true))
                    : union(left, bound(pair.getRightArg(), sure));
        }
        if (expr instanceof Extension extension && !sure) {
            return union(
                    bound(extension.getArg(), false),
                    extension.getElements().stream().map(ExtensionElem::getName).toList());
        }
        if (expr instanceof Projection projection) {
            Set<String> names = projection.getProjectionElemList().getProjectedNames();
            return sure ? common(names, bound(projection.getArg(), true)) : names;
        }
        if (expr instanceof Group group && sure) {
            return common(group.getGroupBindingNames(), bound(group.getArg(), true));
        }
        if (expr instanceof BindingSetAssignment values && sure) {
            Set<String> names = new LinkedHashSet<>(values.getBindingNames());
            values.getBindingSets().forEach(solution -> names.removeIf(name -> solution.getValue(name) == null));
            return names;
        }
        if (expr instanceof UnaryTupleOperator unary
                && !(expr instanceof Group || expr instanceof Service || expr instanceof MultiProjection)) {
            return bound(unary.getArg(), sure);
        }
        return sure ? Set.of() : expr.getBindingNames();
    }

    private static Set<String> names(@Nullable Var... terms) {
        Set<String> names = new LinkedHashSet<>();
        for (Var term : terms) {
            if (term != null && !term.hasValue()) {
                names.add(term.getName());
            }
        }
        return names;
    }

    /** Whether any node of a tree passes a test. */
    static boolean contains(QueryModelNode root, Predicate<QueryModelNode> test) {
        boolean[] found = {false};
        root.visit(new AbstractQueryModelVisitor<RuntimeException>() {
            @Override
            protected void meetNode(QueryModelNode each) {
                found[0] |= test.test(each);
                each.visitChildren(this);
            }
        });
        return found[0];
    }
}
