package dev.thence.sparql.rule;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import com.google.common.hash.Hashing;
import dev.thence.geometry.Reach;
import dev.thence.io.write.TermFormatter;
import dev.thence.limit.Cancellation;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.Rule;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.SpatialCondition;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.expr.SpatialProbe;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** Makes one rule of the engine from a head and a conjunction of atoms. Cells that must be the same get one slot. */
final class RuleLowering {

    private final HelperRelations helpers;
    private final Rule.Builder rule = new Rule.Builder();

    /** For each slot that only a formula binds, whether that builds an IRI. */
    private final Map<Integer, Boolean> computed = new HashMap<>();

    RuleLowering(HelperRelations helpers) {
        this.helpers = helpers;
        rule.traits.add(Rule.Trait.USERS);
    }

    /** The slots of one conjunction's cells, and what is known of those slots. */
    private final class Scope {
        final Map<Cell, Integer> slots;

        /** The slots that hold a subject or an object, with the triples' source. */
        final Set<List<Object>> nodes;

        /** The slots that hold no literal, if the rule concludes anything. */
        final Set<Integer> resources;

        Scope(@Nullable Scope outer) {
            slots = outer == null ? new HashMap<>() : new HashMap<>(outer.slots);
            nodes = outer == null ? new HashSet<>() : new HashSet<>(outer.nodes);
            resources = outer == null ? new HashSet<>() : new HashSet<>(outer.resources);
        }

        int slot(Cell cell) {
            return cell instanceof Cell.Fixed fixed
                    ? rule.slot(fixed.constant())
                    : slots.computeIfAbsent(cell, rule::slot);
        }

        List<Integer> slots(Collection<Cell> cells) {
            return cells.stream().map(this::slot).toList();
        }

        BodyLiteral.Match match(Atom.Triple triple) {
            return new BodyLiteral.Match(
                    slot(triple.s()), slot(triple.p()), slot(triple.o()), false, !triple.isHidden());
        }

        /** The source, with its graph as a slot. */
        List<Object> node(Cell term, Atom.Source source) {
            return List.of(slot(term), source.graph() == null ? -1 : slot(source.graph()), source.asserted());
        }
    }

    /** It adds nothing if the body can never hold. */
    void addRule(Atom.Triple head, List<Atom> body) {
        Scope scope = new Scope(null);
        List<BodyLiteral> literals =
                conjunction(body, scope, head.cells(), head.isHidden() ? List.of() : List.of(head.s()));
        if (literals == null) {
            return;
        }
        BodyLiteral.Match conclusion = scope.match(head);
        // In a query that adds one triple, a test that it is not there yet changes nothing.
        if (helpers.written.isQuery() && helpers.written.head().size() == 1) {
            literals.removeIf(each -> each instanceof BodyLiteral.Exists exists
                    && exists.negated()
                    && exists.branches().equals(List.of(List.of(conclusion))));
        }
        rule.body.addAll(literals);
        rule.traits.addAll(head.isHidden() ? Set.of() : Set.of(Rule.Trait.LEGAL));
        List<Integer> kept = new ArrayList<>(conclusion.slots());
        literals.stream().filter(BodyLiteral.Tuple.class::isInstance).forEach(tuple -> kept.addAll(tuple.slots()));
        finish(conclusion, kept);
    }

    /** The head's object is the fold's result, unless it is a key or a constant. */
    void addAggregate(
            Atom.Triple head,
            List<Atom> packing,
            List<List<Atom>> rows,
            List<Cell> keys,
            List<Cell> arguments,
            Function<Cancellation, BodyLiteral.Fold> fold) {
        Scope scope = new Scope(null);
        List<Integer> keySlots = scope.slots(keys);
        List<Integer> argumentSlots = scope.slots(arguments);
        rule.body.addAll(requireNonNull(conjunction(packing, scope, List.of(), List.of())));
        boolean tests = head.o() instanceof Cell.Fixed || keys.contains(head.o());
        rule.body.add(new BodyLiteral.Aggregate(
                branches(rows, scope),
                keySlots,
                argumentSlots,
                fold,
                tests ? BodyLiteral.Compute.NO_TARGET : scope.slot(head.o())));
        finish(scope.match(head), keySlots);
    }

    private void finish(BodyLiteral.Match conclusion, List<Integer> kept) {
        List<Boolean> made =
                kept.stream().filter(computed::containsKey).map(computed::get).toList();
        if (!made.isEmpty()) {
            rule.traits.add(
                    helpers.written.isQuery() && !made.contains(false)
                            ? Rule.Trait.BUILDS_IRIS
                            : Rule.Trait.MAKES_TERMS);
        }
        helpers.add(rule.build(helpers.written.name(), conclusion, Rule.ListUse.NONE, null));
    }

    private List<List<BodyLiteral>> branches(List<List<Atom>> branches, Scope outer) {
        List<List<BodyLiteral>> possible = new ArrayList<>();
        for (List<Atom> branch : branches) {
            List<BodyLiteral> literals = conjunction(branch, new Scope(outer), outer.slots.keySet(), List.of());
            if (literals != null) {
                possible.add(literals);
            }
        }
        return possible;
    }

    /** Null if it can never hold. */
    private @Nullable List<BodyLiteral> conjunction(
            List<Atom> written, Scope scope, Collection<Cell> wanted, List<Cell> resources) {
        List<Atom> atoms = Grouping.replaced(written, wanted, helpers);
        List<BodyLiteral> literals = new ArrayList<>();
        if (!unify(atoms, scope, literals)) {
            return null;
        }
        scope.resources.addAll(scope.slots(resources));
        Set<Integer> matched = new HashSet<>();
        for (Atom atom : atoms) {
            List<Integer> slots = scope.slots(atom.cells());
            if (atom instanceof Atom.Triple triple && !triple.isHidden()) {
                Stream.of(triple.s(), triple.o()).forEach(end -> scope.nodes.add(scope.node(end, triple.source())));
                scope.resources.add(scope.slot(triple.s()));
            }
            if (atom instanceof Atom.Node node && node.known()) {
                scope.nodes.add(scope.node(node.term(), node.source()));
            }
            matched.addAll(atom instanceof Atom.Triple ? slots : List.of());
        }
        atoms.forEach(atom -> add(atom, scope, matched, literals));
        return literals;
    }

    /**
     * Gives each set of cells that must be the same one slot. Where it has several constants, or cells from outside, those are compared
     * instead. Returns false if two of its constants differ.
     */
    private boolean unify(List<Atom> atoms, Scope scope, List<BodyLiteral> literals) {
        MutableGraph<Cell> same =
                GraphBuilder.undirected().allowsSelfLoops(true).build();
        Iterables.filter(atoms, Atom.Same.class).forEach(each -> same.putEdge(each.a(), each.b()));
        Set<Cell> done = new HashSet<>();
        for (Cell cell : same.nodes()) {
            Set<Cell> cells = done.contains(cell) ? Set.of() : Graphs.reachableNodes(same, cell);
            done.addAll(cells);
            List<Cell> given = cells.stream()
                    .filter(each -> each instanceof Cell.Fixed || scope.slots.containsKey(each))
                    .sorted(Comparator.comparing(Cell.Open.class::isInstance))
                    .toList();
            if (given.stream().filter(Cell.Fixed.class::isInstance).count() > 1) {
                return false;
            }
            for (Cell each : cells) {
                // The first cell of a set may have had another slot in another branch, so the set gets a new one.
                int slot = given.isEmpty() ? rule.slot(cells) : scope.slot(given.get(0));
                if (!given.contains(each)) {
                    scope.slots.put(each, slot);
                } else if (scope.slot(each) != slot) {
                    literals.add(new BodyLiteral.Same(slot, scope.slot(each)));
                }
            }
        }
        return true;
    }

    private void add(Atom atom, Scope scope, Set<Integer> matched, List<BodyLiteral> literals) {
        if (atom instanceof Atom.Triple triple) {
            Cell graph = triple.source().graph();
            literals.add(
                    triple.source().equals(Atom.Source.ALL)
                            ? scope.match(triple)
                            : new BodyLiteral.Quad(
                                    scope.match(triple),
                                    graph == null ? BodyLiteral.Quad.ANY_GRAPH : scope.slot(graph),
                                    triple.source().asserted()));
        } else if (atom instanceof Atom.Node node && scope.nodes.add(scope.node(node.term(), node.source()))) {
            int slot = scope.slot(node.term());
            boolean resource = scope.resources.contains(slot) || rule.constant(slot) instanceof IRI;
            helpers.nodes(node, !resource).forEach(each -> add(each, scope, matched, literals));
        } else if (atom instanceof Atom.Differ differ) {
            literals.add(new BodyLiteral.Differ(scope.slot(differ.a()), scope.slot(differ.b())));
        } else if (atom instanceof Atom.Tuple tuple) {
            literals.add(new BodyLiteral.Tuple(scope.slot(tuple.node()), scope.slots(tuple.parts())));
        } else if (atom instanceof Atom.NewNode node) {
            computed.put(scope.slot(node.target()), false);
            literals.add(new BodyLiteral.Compute(
                    cancellation -> terms -> label(node.seed(), terms),
                    scope.slots(node.inputs()),
                    scope.slot(node.target())));
        } else if (atom instanceof Atom.Formula formula) {
            literals.add(formula(formula, scope, matched));
        } else if (atom instanceof Atom.Exists exists) {
            List<Integer> inputs = Atom.allCells(List.of(exists))
                    .filter(scope.slots::containsKey)
                    .map(scope::slot)
                    .filter(slot -> rule.constant(slot) == null)
                    .distinct()
                    .toList();
            literals.add(new BodyLiteral.Exists(branches(exists.branches(), scope), inputs, exists.negated()));
        }
    }

    /** A blank node is named after the rule and the solution, so it stays the same in every commit and on every replica. */
    private static Value label(String seed, List<Value> solution) {
        return SimpleValueFactory.getInstance()
                .createBNode("r"
                        + Hashing.sha256()
                                .hashString(seed + Lists.map(solution, TermFormatter::full), UTF_8)
                                .toString()
                                .substring(0, 32));
    }

    private BodyLiteral formula(Atom.Formula formula, Scope scope, Set<Integer> matched) {
        Expression expression = formula.expression();
        List<Integer> inputs = scope.slots(formula.inputs().values());
        if (formula.target() != null) {
            int target = scope.slot(formula.target());
            if (expression.anyPart(part -> part.is(Builtin.TRIPLE))) {
                rule.traits.add(Rule.Trait.MAKES_TRIPLE_TERMS);
            }
            boolean passesOn = !isEndless(expression) && inputs.stream().noneMatch(computed::containsKey);
            if (!passesOn && !matched.contains(target) && rule.constant(target) == null) {
                computed.merge(target, expression.is(Builtin.IRI), Boolean::logicalAnd);
            }
            return new BodyLiteral.Compute(
                    RuleExpression.checked(expression, RuleExpression.Use.VALUE), inputs, target);
        }
        return new BodyLiteral.Compute(
                RuleExpression.checked(expression, RuleExpression.Use.FILTER),
                inputs,
                BodyLiteral.Compute.NO_TARGET,
                equations(formula, scope));
    }

    /** What a filter lets a join look up: equal values, or geometries that lie near each other. */
    private static List<BodyLiteral.Equation> equations(Atom.Formula filter, Scope scope) {
        SpatialCondition spatial = SpatialCondition.of(filter.expression());
        Reach reach = spatial == null ? null : SpatialProbe.constantReach(spatial);
        Expression link = spatial == null ? filter.expression() : spatial.call();
        return reach != null || link.is(Builtin.EQUAL) || link.is(Builtin.SAMETERM)
                ? List.of(new BodyLiteral.Equation(
                        key(link.arguments().get(0), filter, scope),
                        key(link.arguments().get(1), filter, scope),
                        reach))
                : List.of();
    }

    /** Whether an expression can give ever new terms, and not only its constants, and the values of its variables or their parts. */
    private static boolean isEndless(Expression expression) {
        List<Expression> arguments = expression.arguments();
        return (expression.is(Builtin.IF)
                        || expression.is(Builtin.COALESCE)
                        || expression.is(Builtin.SUBJECT)
                        || expression.is(Builtin.PREDICATE)
                        || expression.is(Builtin.OBJECT))
                ? arguments.stream().skip(expression.is(Builtin.IF) ? 1 : 0).anyMatch(RuleLowering::isEndless)
                : !(expression instanceof Term) && !expression.variables().isEmpty();
    }

    private static BodyLiteral.Compute key(Expression key, Atom.Formula filter, Scope scope) {
        return new BodyLiteral.Compute(
                RuleExpression.checked(key, RuleExpression.Use.KEY),
                scope.slots(Maps.filterKeys(filter.inputs(), key.variables()::contains)
                        .values()),
                BodyLiteral.Compute.NO_TARGET);
    }
}
