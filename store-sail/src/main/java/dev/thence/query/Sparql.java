package dev.thence.query;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UpdateExpr;
import org.eclipse.rdf4j.query.parser.ParsedBooleanQuery;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.eclipse.rdf4j.query.parser.ParsedTupleQuery;
import org.eclipse.rdf4j.query.parser.ParsedUpdate;
import org.eclipse.rdf4j.query.parser.sparql.BaseDeclProcessor;
import org.eclipse.rdf4j.query.parser.sparql.BlankNodeVarProcessor;
import org.eclipse.rdf4j.query.parser.sparql.DatasetDeclProcessor;
import org.eclipse.rdf4j.query.parser.sparql.PrefixDeclProcessor;
import org.eclipse.rdf4j.query.parser.sparql.StringEscapesProcessor;
import org.eclipse.rdf4j.query.parser.sparql.WildcardProjectionProcessor;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTAskQuery;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTQuery;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTQueryContainer;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTSelectQuery;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTUpdateContainer;
import org.eclipse.rdf4j.query.parser.sparql.ast.ParseException;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilder;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderTokenManager;
import org.eclipse.rdf4j.query.parser.sparql.ast.Token;
import org.eclipse.rdf4j.query.parser.sparql.ast.TokenMgrError;
import org.eclipse.rdf4j.query.parser.sparql.ast.UnicodeEscapeStream;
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
        try {
            ASTQueryContainer tree = SyntaxTreeBuilder.parseQuery(text);
            StringEscapesProcessor.process(tree);
            BaseDeclProcessor.process(tree, base);
            Map<String, String> declared = PrefixDeclProcessor.process(tree, prefixes);
            WildcardProjectionProcessor.process(tree);
            BlankNodeVarProcessor.process(tree);
            Dataset dataset = DatasetDeclProcessor.process(tree);
            TupleExpr algebra = new Root((TupleExpr) tree.jjtAccept(new AlgebraBuilder(), null), dataset);
            ASTQuery form = tree.getQuery();
            ParsedQuery query = form instanceof ASTSelectQuery
                    ? new ParsedTupleQuery(text, algebra)
                    : form instanceof ASTAskQuery
                            ? new ParsedBooleanQuery(text, algebra)
                            : new ParsedGraphQuery(text, algebra, declared);
            query.setDataset(dataset);
            return query;
        } catch (ParseException | TokenMgrError | VisitorException | IllegalArgumentException e) {
            throw malformed(e);
        }
    }

    public static ParsedUpdate update(String text, @Nullable String base, Map<String, String> prefixes) {
        try {
            ParsedUpdate update = new ParsedUpdate(text);
            Map<String, String> declared = new HashMap<>(prefixes);
            String currentBase = base;
            for (ASTUpdateContainer tree :
                    SyntaxTreeBuilder.parseUpdateSequence(text).getUpdateContainers()) {
                StringEscapesProcessor.process(tree);
                BaseDeclProcessor.process(tree, currentBase);
                currentBase = tree.getBaseDecl() == null
                        ? currentBase
                        : tree.getBaseDecl().getIRI();
                declared.putAll(PrefixDeclProcessor.process(tree, declared));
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

    /** Whether brackets of any kind nest deeper than a limit. This takes no stack, so it can come before parsing. */
    public static boolean nestsDeeperThan(String text, int limit) {
        if (text.chars()
                        .filter(c -> c == '{' || c == '(' || c == '[' || c == '\\')
                        .count()
                <= limit) {
            return false;
        }
        int depth = 0;
        for (Token token : tokens(text)) {
            depth += token.image.length() != 1
                    ? 0
                    : "{([".contains(token.image) ? 1 : "})]".contains(token.image) ? -1 : 0;
            if (depth > limit) {
                return true;
            }
        }
        return false;
    }

    /** A text's tokens, up to its end or to the first that is malformed, which the parser will report. */
    private static Iterable<Token> tokens(String text) {
        SyntaxTreeBuilderTokenManager lexer = new SyntaxTreeBuilderTokenManager(new UnicodeEscapeStream(text, 1));
        Supplier<@Nullable Token> next = () -> {
            try {
                return lexer.getNextToken();
            } catch (TokenMgrError malformed) {
                return null;
            }
        };
        return Stream.generate(next).takeWhile(token -> token != null && token.kind != SyntaxTreeBuilderConstants.EOF)
                ::iterator;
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
