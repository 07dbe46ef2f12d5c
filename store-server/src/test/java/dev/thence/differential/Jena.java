package dev.thence.differential;

import dev.thence.io.write.TermFormatter;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.DynamicDatasets;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.modify.TemplateLib;
import org.apache.jena.sparql.path.P_Alt;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_Path2;
import org.apache.jena.sparql.path.P_Seq;
import org.apache.jena.sparql.path.Path;
import org.apache.jena.sparql.util.NodeFactoryExtra;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;

/** Apache Jena as the independent engine, and one spelling for the answers of both. */
final class Jena {
    private Jena() {}

    static Node node(Value term) {
        if (term instanceof org.eclipse.rdf4j.model.Triple triple) {
            return NodeFactory.createTripleTerm(
                    node(triple.getSubject()), node(triple.getPredicate()), node(triple.getObject()));
        }
        return term.isBNode()
                ? NodeFactory.createBlankNode(term.stringValue())
                : NodeFactoryExtra.parseNode(TermFormatter.full(term));
    }

    static DatasetGraph dataset(Collection<Statement> quads) {
        DatasetGraph dataset = DatasetGraphFactory.create();
        quads.forEach(quad -> dataset.add(
                quad.getContext() == null ? Quad.defaultGraphIRI : node(quad.getContext()),
                node(quad.getSubject()),
                node(quad.getPredicate()),
                node(quad.getObject())));
        return dataset;
    }

    /** The standard fixes the value of a computed number, not its spelling. */
    static String spelling(Node term) {
        NodeValue value = term.isLiteral() ? NodeValue.makeNode(term) : NodeValue.nvEmptyString;
        if (value.isNumber()) {
            // Functions of a derived integer may give either its own type or xsd:integer.
            return value.isInteger()
                    ? value.getInteger() + " integer"
                    : value.isDecimal()
                            ? value.getDecimal()
                                            .round(new MathContext(15))
                                            .stripTrailingZeros()
                                            .toPlainString() + " decimal"
                            : value.isFloat()
                                    ? (value.getFloat() + 0f) + " float"
                                    : (value.getDouble() + 0d) + " double";
        }
        return term.isBlank() ? "[]" : NodeFmtLib.strNT(term);
    }

    static List<String> rows(CloseableIteration<? extends BindingSet> solutions) {
        try (solutions) {
            return solutions.stream()
                    .map(solution -> {
                        Map<String, String> row = new TreeMap<>();
                        solution.forEach(binding -> row.put(binding.getName(), spelling(node(binding.getValue()))));
                        return row.toString();
                    })
                    .toList();
        }
    }

    /** The answer of the reference engine, which follows the standard's definitions from the bottom up. */
    static List<String> reference(String text, DatasetGraph data) {
        return answer(text, data, true);
    }

    /** The answer of the usual engine, which can take more data. */
    static List<String> usual(String text, DatasetGraph data) {
        return answer(text, data, false);
    }

    private static List<String> answer(String text, DatasetGraph data, boolean reference) {
        org.apache.jena.query.Query query = QueryFactory.create(text, org.apache.jena.query.Syntax.syntaxSPARQL_12);
        DatasetGraph seen = query.hasDatasetDescription()
                ? DynamicDatasets.dynamicDataset(query.getDatasetDescription(), data, false)
                : data;
        Op algebra = Transformer.transform(new InversesInward(), Algebra.compile(query));
        List<org.apache.jena.sparql.engine.binding.Binding> solutions = new ArrayList<>();
        (reference ? Algebra.execRef(algebra, seen) : Algebra.exec(algebra, seen)).forEachRemaining(solutions::add);
        if (query.isAskType()) {
            return solutions.isEmpty() ? List.of() : List.of("{}");
        }
        List<String> rows = new ArrayList<>();
        if (query.isConstructType()) {
            TemplateLib.calcTriples(query.getConstructTemplate().getTriples(), solutions.iterator())
                    .forEachRemaining(triple -> {
                        if (isLegal(triple)) {
                            rows.add("{object=" + spelling(triple.getObject()) + ", predicate="
                                    + spelling(triple.getPredicate()) + ", subject=" + spelling(triple.getSubject())
                                    + "}");
                        }
                    });
            return rows.stream().distinct().toList();
        }
        for (org.apache.jena.sparql.engine.binding.Binding solution : solutions) {
            Map<String, String> row = new TreeMap<>();
            query.getProjectVars().stream()
                    .filter(solution::contains)
                    .forEach(variable -> row.put(variable.getName(), spelling(solution.get(variable))));
            rows.add(row.toString());
        }
        return rows;
    }

    private static boolean isLegal(org.apache.jena.graph.Triple triple) {
        return (triple.getSubject().isURI() || triple.getSubject().isBlank())
                && triple.getPredicate().isURI()
                && triple.getObject().isConcrete()
                && (!triple.getObject().isTripleTerm()
                        || isLegal(triple.getObject().getTriple()));
    }

    /** With both ends open, Jena starts {@code ^(a/b)} from the wrong nodes. The standard makes it {@code ^b/^a}. */
    private static final class InversesInward extends TransformCopy {
        @Override
        public Op transform(OpPath op) {
            TriplePath path = op.getTriplePath();
            return new OpPath(new TriplePath(path.getSubject(), inward(path.getPath(), false), path.getObject()));
        }

        private static Path inward(Path path, boolean inverted) {
            if (path instanceof P_Inverse inverse) {
                return inward(inverse.getSubPath(), !inverted);
            }
            if (path instanceof P_Path2 pair) {
                Path left = inward(pair.getLeft(), inverted);
                Path right = inward(pair.getRight(), inverted);
                return pair instanceof P_Seq
                        ? (inverted ? new P_Seq(right, left) : new P_Seq(left, right))
                        : new P_Alt(left, right);
            }
            return inverted ? new P_Inverse(path) : path;
        }
    }

    static Set<String> quads(DatasetGraph dataset) {
        Set<String> quads = new TreeSet<>();
        dataset.find()
                .forEachRemaining(quad -> quads.add(
                        (quad.isDefaultGraph() ? "" : spelling(quad.getGraph())) + " " + spelling(quad.getSubject())
                                + " " + spelling(quad.getPredicate()) + " " + spelling(quad.getObject())));
        return quads;
    }
}
