package dev.thence.spark.query;

import com.google.common.collect.Maps;
import dev.thence.spark.relation.IdTests;
import dev.thence.spark.relation.Relation;
import dev.thence.spark.relation.TermColumns;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.TripleTemplate;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.eclipse.rdf4j.model.Value;

/** Turns the solutions of a {@code CONSTRUCT} or a {@code DESCRIBE} into its set of triples. */
final class GraphForms {
    private final Operators with;

    /** The variables of the subject, the predicate and the object. */
    final List<Variable> triple;

    GraphForms(Operators with) {
        this.with = with;
        this.triple = Stream.generate(with.variables()::fresh).limit(3).toList();
    }

    /** Each triple of the template is made as a triple term, which is an error just where the triple is to be left out. */
    Relation construct(Relation solutions, List<QuadTemplate> template) {
        Map<Value, Variable> blankNodes = new LinkedHashMap<>();
        List<Expression> triples = Lists.map(
                template,
                each -> expression(new TripleTemplate(each.subject(), each.predicate(), each.object()), blankNodes));
        Relation filled = with.terms().decode(solutions.unordered(), QuadTemplate.variables(template));
        for (Variable node : blankNodes.values()) {
            filled = with.computing().extend(filled, node, new Expression.Call(Builtin.BNODE));
        }
        List<Column> made = new ArrayList<>(List.of(functions.lit(null).cast(DataTypes.BinaryType)));
        for (Expression each : triples) {
            Variable term = with.variables().fresh();
            filled = with.computing().extend(filled, term, each);
            made.add(filled.column(term));
        }
        Variable whole = with.variables().fresh();
        Relation all = filled.with(
                        whole,
                        Relation.Form.TERM,
                        functions.explode(functions.array(made.toArray(new Column[0]))),
                        true)
                .project(VarSet.EMPTY.with(whole));
        Relation distinct = all.where(all.column(whole).isNotNull()).distinct();
        return Relation.of(
                distinct.rows(),
                Maps.toMap(triple, part -> TermColumns.part(distinct.column(whole), triple.indexOf(part))),
                part -> Relation.Form.TERM,
                VarSet.of(triple));
    }

    private Expression expression(Term term, Map<Value, Variable> blankNodes) {
        if (term instanceof TripleTemplate inner) {
            return new Expression.Call(
                    Builtin.TRIPLE, Lists.map(inner.arguments(), part -> expression((Term) part, blankNodes)));
        }
        return term instanceof Constant constant && constant.value().isBNode()
                ? blankNodes.computeIfAbsent(
                        constant.value(), label -> with.variables().fresh())
                : term;
    }

    /** The triples that have a resource at one end, followed on through blank nodes at the other. */
    Relation describe(Relation solutions, List<Variable> described) {
        Relation settled = solutions.unordered().settled(with.terms().cluster());
        Relation all = with.graphs().match(new Pattern.Triple(triple.get(0), triple.get(1), triple.get(2), null));
        List<Relation> found = new ArrayList<>(List.of(all.where(functions.lit(false))));
        for (int end = 0; end <= 2 && !described.isEmpty(); end += 2) {
            Variable near = triple.get(end);
            Variable far = triple.get(2 - end);
            VarSet kept = VarSet.EMPTY.with(near);
            Relation resources = with.joins()
                    .union(Lists.map(
                            described,
                            variable -> settled.where(settled.column(variable).isNotNull())
                                    .with(near, settled.form(variable), settled.column(variable), true)
                                    .project(kept)));
            Relation toBlank = all.where(IdTests.isBlank(all.column(far)));
            Relation reached = with.joins()
                    .fixpoint(
                            resources,
                            nodes -> with.joins()
                                    .matched(toBlank, nodes)
                                    .withCopy(near, far)
                                    .project(kept));
            found.add(with.joins().matched(all, reached));
        }
        return with.joins().union(found).distinct();
    }
}
