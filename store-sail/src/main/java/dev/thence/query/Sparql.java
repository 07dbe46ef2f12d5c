package dev.thence.query;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UpdateExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.parser.ParsedBooleanQuery;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.eclipse.rdf4j.query.parser.ParsedTupleQuery;
import org.eclipse.rdf4j.query.parser.ParsedUpdate;
import org.eclipse.rdf4j.query.parser.sparql.BlankNodeVarProcessor;
import org.eclipse.rdf4j.query.parser.sparql.DatasetDeclProcessor;
import org.eclipse.rdf4j.query.parser.sparql.StringEscapesProcessor;
import org.eclipse.rdf4j.query.parser.sparql.WildcardProjectionProcessor;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTAskQuery;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTInsertData;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTQuery;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTQueryContainer;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTSelectQuery;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTUnparsedQuadDataBlock;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTUpdateContainer;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTUpdateSequence;
import org.eclipse.rdf4j.query.parser.sparql.ast.ParseException;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilder;
import org.eclipse.rdf4j.query.parser.sparql.ast.Token;
import org.eclipse.rdf4j.query.parser.sparql.ast.TokenMgrError;
import org.eclipse.rdf4j.query.parser.sparql.ast.VisitorException;
import org.jspecify.annotations.Nullable;

/** Parses SPARQL 1.1 with RDF4J's grammar and an {@link AlgebraBuilder}. */
@SuppressWarnings("deprecation") // RDF4J marks its wildcard expansion so, and has nothing in its place.
public final class Sparql {
    /** A root that carries the FROM clauses, for callers that can pass on only the algebra. */
    private static final class Root extends QueryRoot {
        private static final long serialVersionUID = 1;

        final transient @Nullable Dataset dataset;

        Root(TupleExpr query, @Nullable Dataset dataset) {
            super(query);
            this.dataset = dataset;
        }
    }

    private Sparql() {}

    static @Nullable Dataset datasetOf(TupleExpr query) {
        return query instanceof Root root ? root.dataset : null;
    }

    /** The prefixes are those that need no declaration. Throws {@link MalformedQueryException} with place and cause. */
    public static ParsedQuery query(String text, @Nullable String base, Map<String, String> prefixes) {
        TupleExpr plain = PlainSelect.parse(text, prefixes);
        return plain == null ? anyQuery(text, base, prefixes) : new ParsedTupleQuery(text, new Root(plain, null));
    }

    static ParsedQuery anyQuery(String text, @Nullable String base, Map<String, String> prefixes) {
        try {
            ASTQueryContainer tree = new SyntaxTreeBuilder(new Lexer(text)).QueryContainer();
            tree.setSourceString(text);
            StringEscapesProcessor.process(tree);
            Prologue prologue = new Prologue(text, base, prefixes);
            prologue.apply(tree);
            WildcardProjectionProcessor.process(tree);
            BlankNodeVarProcessor.process(tree);
            Dataset dataset = DatasetDeclProcessor.process(tree);
            TupleExpr algebra = new Root((TupleExpr) tree.jjtAccept(new AlgebraBuilder(), null), dataset);
            ASTQuery form = tree.getQuery();
            ParsedQuery query = form instanceof ASTSelectQuery
                    ? new ParsedTupleQuery(text, algebra)
                    : form instanceof ASTAskQuery
                            ? new ParsedBooleanQuery(text, algebra)
                            : new ParsedGraphQuery(text, algebra, prologue.prefixes());
            query.setDataset(dataset);
            return query;
        } catch (ParseException | TokenMgrError | VisitorException | IllegalArgumentException e) {
            throw malformed(e);
        }
    }

    public static ParsedUpdate update(String text, @Nullable String base, Map<String, String> prefixes) {
        try {
            ParsedUpdate update = new ParsedUpdate(text);
            Prologue prologue = new Prologue(text, base, prefixes);
            ASTUpdateSequence sequence = new SyntaxTreeBuilder(new Lexer(text)).UpdateSequence();
            sequence.setSourceString(text);
            List<ASTUpdateContainer> trees = sequence.getUpdateContainers();
            checkSequence(trees);
            for (ASTUpdateContainer tree : trees) {
                StringEscapesProcessor.process(tree);
                prologue.apply(tree);
                WildcardProjectionProcessor.process(tree);
                BlankNodeVarProcessor.process(tree);
                if (tree.getUpdate() != null) {
                    UpdateExpr operation = (UpdateExpr) tree.getUpdate().jjtAccept(new AlgebraBuilder(), null);
                    update.addUpdateExpr(operation);
                    update.map(operation, DatasetDeclProcessor.process(tree));
                }
            }
            return update;
        } catch (ParseException | TokenMgrError | VisitorException | IllegalArgumentException e) {
            throw malformed(e);
        }
    }

    private static void checkSequence(List<ASTUpdateContainer> operations) {
        Set<String> labels = new HashSet<>();
        for (int i = 0; i < operations.size(); i++) {
            if (operations.get(i).getUpdate() == null && i < operations.size() - 1) {
                throw new MalformedQueryException("there is no operation before a ';'");
            }
            if (operations.size() > 1 && operations.get(i).getUpdate() instanceof ASTInsertData insert) {
                for (String label : blankLabels(
                        insert.jjtGetChild(ASTUnparsedQuadDataBlock.class).getDataBlock())) {
                    if (!labels.add(label)) {
                        throw new MalformedQueryException(
                                "the blank node " + label + " is used in two INSERT DATA operations");
                    }
                }
            }
        }
    }

    private static Set<String> blankLabels(String data) {
        Set<String> labels = new HashSet<>();
        Lexer lexer = new Lexer(data.contains("_:") ? data : "");
        for (Token token = lexer.getNextToken(); token.kind != Lexer.EOF; token = lexer.getNextToken()) {
            if (token.kind == Lexer.BLANK_NODE_LABEL) {
                labels.add(token.image);
            }
        }
        return labels;
    }

    /** Whether a query names a graph, in a GRAPH, FROM or VALUES clause. */
    public static boolean namesGraph(TupleExpr query, @Nullable Dataset given, IRI graph) {
        Dataset dataset = given == null ? datasetOf(query) : given;
        if (dataset != null
                && (dataset.getDefaultGraphs().contains(graph)
                        || dataset.getNamedGraphs().contains(graph))) {
            return true;
        }
        return Variables.contains(
                query,
                node -> (node instanceof Var term && graph.equals(term.getValue()))
                        || (node instanceof BindingSetAssignment values && names(values, graph)));
    }

    private static boolean names(BindingSetAssignment values, IRI graph) {
        return StreamSupport.stream(values.getBindingSets().spliterator(), false)
                .anyMatch(
                        row -> row.getBindingNames().stream().map(row::getValue).anyMatch(graph::equals));
    }

    /** Whether brackets of any kind nest deeper than a limit. This takes no stack, so it can come before parsing. */
    public static boolean nestsDeeperThan(String text, int limit) {
        if (text.chars()
                        .filter(c -> c == '{' || c == '(' || c == '[' || c == '\\')
                        .count()
                <= limit) {
            return false;
        }
        Lexer lexer = new Lexer(text);
        try {
            while (lexer.getNextToken().kind != Lexer.EOF) {
                if (lexer.depth() > limit) {
                    return true;
                }
            }
            return false;
        } catch (TokenMgrError e) {
            throw malformed(e);
        }
    }

    private static MalformedQueryException malformed(Throwable e) {
        if (e instanceof ParseException syntax
                && syntax.currentToken != null
                && syntax.expectedTokenSequences != null) {
            Token found = syntax.currentToken.next;
            List<String> expected = Arrays.stream(syntax.expectedTokenSequences)
                    .map(tokens -> syntax.tokenImage[tokens[0]])
                    .distinct()
                    .toList();
            return new MalformedQueryException(
                    "line " + found.beginLine + ", column " + found.beginColumn + ": unexpected "
                            + (found.image.isEmpty() ? "end of text" : "\"" + found.image + "\"")
                            + (expected.isEmpty() || expected.size() > 8
                                    ? ""
                                    : "; expected " + String.join(" or ", expected)),
                    e);
        }
        return new MalformedQueryException(e.getMessage(), e);
    }
}
