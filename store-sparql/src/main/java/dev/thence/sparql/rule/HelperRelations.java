package dev.thence.sparql.rule;

import dev.thence.quad.Hidden;
import dev.thence.reason.rules.model.Rule;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.parse.RuleText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** The hidden relations that one of a user's rules needs, and the engine's rules that define them. */
final class HelperRelations {

    /**
     * A relation, kept as triples. The object has its last column. The subject has the one before that or, if there are more, a node
     * that stands for them all, with a further triple for each.
     *
     * @param first the number of the first of its predicates
     */
    record Relation(int first, int width) {

        Cell predicate(int offset) {
            return new Cell.Fixed(new Rule.HiddenId(Hidden.helper(first + offset)));
        }

        Atom.Triple triple(List<Cell> columns, Cell row) {
            return new Atom.Triple(
                    width < 2 ? Cell.UNIT : width == 2 ? columns.get(0) : row,
                    predicate(0),
                    width == 0 ? Cell.UNIT : columns.get(width - 1),
                    Atom.Source.ALL);
        }

        List<Atom> read(List<Cell> columns) {
            Cell row = new Cell.Open();
            List<Atom> atoms = new ArrayList<>(List.of(triple(columns, row)));
            for (int i = 1; width > 2 && i < width; i++) {
                atoms.add(new Atom.Triple(row, predicate(i), columns.get(i - 1), Atom.Source.ALL));
            }
            return atoms;
        }

        /** What a rule that concludes a row needs in its body. */
        List<Atom> packing(List<Cell> columns, Cell row) {
            return width > 2 ? List.of(new Atom.Tuple(row, columns.subList(0, width - 1))) : List.of();
        }
    }

    final RuleText written;

    private final List<Rule> out;
    private final AtomicInteger predicates;
    private final Map<Object, Relation> shared = new HashMap<>();

    /** @param predicates counts the hidden predicates of all the rules */
    HelperRelations(RuleText written, List<Rule> out, AtomicInteger predicates) {
        this.written = written;
        this.out = out;
        this.predicates = predicates;
    }

    void add(Rule rule) {
        out.add(rule);
    }

    private Relation create(int width) {
        Relation relation = new Relation(predicates.getAndAdd(Math.max(1, width)), width);
        List<Cell> columns = Cell.open(width);
        Cell row = new Cell.Open();
        for (int i = 1; width > 2 && i < width; i++) {
            List<Atom> body = new ArrayList<>(relation.packing(columns, row));
            body.add(relation.triple(columns, row));
            new RuleLowering(this)
                    .addRule(new Atom.Triple(row, relation.predicate(i), columns.get(i - 1), Atom.Source.ALL), body);
        }
        return relation;
    }

    /** The relation for a key. The first to ask for it defines it. */
    Relation shared(Object key, int width, Consumer<Relation> definition) {
        Relation relation = shared.get(key);
        if (relation == null) {
            relation = create(width);
            shared.put(key, relation);
            definition.accept(relation);
        }
        return relation;
    }

    void define(Relation relation, List<Cell> columns, List<Atom> body) {
        Cell row = new Cell.Open();
        new RuleLowering(this)
                .addRule(
                        relation.triple(columns, row),
                        Branch.EMPTY
                                .and(body)
                                .and(relation.packing(columns, row))
                                .atoms());
    }

    static List<Cell> columns(Atom.Source source, Cell... more) {
        return Stream.concat(source.columns().stream(), Stream.of(more)).toList();
    }

    static boolean isOptional(int variable, List<Branch> branches) {
        return branches.stream()
                .anyMatch(each -> !each.variables().containsKey(variable)
                        || each.optional().contains(each.cell(variable)));
    }

    /** The same solutions, each as often, read from a relation. */
    Branch stored(Branch branch) {
        List<Cell> columns = branch.atoms().stream()
                .flatMap(atom -> atom.cells().stream())
                .filter(Cell.Open.class::isInstance)
                .distinct()
                .toList();
        Relation relation = create(columns.size());
        define(relation, columns, branch.atoms());
        return branch.withoutAtoms().and(relation.read(columns));
    }

    /** That a named graph has a triple. */
    List<Atom> graphs(Atom.Source source) {
        return shared(List.of("graphs", source.shape()), source.columns().size(), made -> {
                    Atom.Source own = new Atom.Source(source.apart().graph(), true);
                    define(
                            made,
                            own.columns(),
                            List.of(new Atom.Triple(new Cell.Open(), new Cell.Open(), new Cell.Open(), own)));
                })
                .read(source.columns());
    }

    /** That a term is the subject or the object of a triple. */
    List<Atom> nodes(Atom.Node node, boolean mayBeLiteral) {
        if (!mayBeLiteral && node.source().equals(Atom.Source.ALL)) {
            return List.of(new Atom.Triple(node.term(), Cell.of(RDF.TYPE), Cell.of(RDFS.RESOURCE), node.source()));
        }
        return shared(
                        List.of("nodes", node.source().shape()),
                        node.source().columns().size() + 1,
                        made -> {
                            Atom.Triple any = new Atom.Triple(
                                    new Cell.Open(),
                                    new Cell.Open(),
                                    new Cell.Open(),
                                    node.source().apart());
                            Stream.of(any.s(), any.o())
                                    .forEach(end -> define(made, columns(any.source(), end), List.of(any)));
                        })
                .read(columns(node.source(), node.term()));
    }

    /** The rows of a {@code VALUES}. If any is repeated, a further column numbers them. */
    Branch table(Pattern.Values values, List<Branch> rows) {
        int[] variables = values.scope().possible().numbers();
        boolean numbered = Set.copyOf(rows).size() < rows.size();
        Relation relation = shared(values, variables.length + (numbered ? 1 : 0), made -> {
            for (int i = 0; i < rows.size(); i++) {
                List<Cell> columns = new ArrayList<>(
                        rows.get(i).cells(values.scope().possible()).values());
                columns.addAll(
                        numbered
                                ? List.of(
                                        Cell.of(SimpleValueFactory.getInstance().createLiteral(i)))
                                : List.of());
                define(made, columns, rows.get(i).atoms());
            }
        });
        return reading(relation, Cell.open(relation.width), variables, variable -> isOptional(variable, rows));
    }

    /** Each solution of a subquery once. */
    Branch distinct(Pattern.Distinct distinct, Atom.Source source, Function<Atom.Source, List<Branch>> branches) {
        VarSet variables = distinct.scope().possible();
        Relation relation = shared(
                List.of(distinct, source.shape()),
                variables.size() + source.columns().size(),
                made -> {
                    Atom.Source own = source.apart();
                    for (Branch each : branches.apply(own)) {
                        List<Cell> columns =
                                new ArrayList<>(each.cells(variables).values());
                        columns.addAll(own.columns());
                        define(
                                made,
                                columns,
                                each.and(own.graph() == null ? List.of() : graphs(own))
                                        .atoms());
                    }
                });
        List<Cell> columns = new ArrayList<>(Cell.open(variables.size()));
        columns.addAll(source.columns());
        return reading(
                relation,
                columns,
                variables.numbers(),
                variable -> !distinct.scope().certain().contains(variable));
    }

    private static Branch reading(Relation relation, List<Cell> columns, int[] variables, IntPredicate isOptional) {
        Branch branch = Branch.EMPTY.and(relation.read(columns));
        for (int i = 0; i < variables.length; i++) {
            branch = branch.binding(variables[i], columns.get(i), isOptional.test(variables[i]));
        }
        return branch;
    }
}
