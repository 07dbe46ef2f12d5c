package dev.thence.query;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.rdf4j.common.net.ParsedIRI;
import org.eclipse.rdf4j.query.parser.sparql.BaseDeclProcessor;
import org.eclipse.rdf4j.query.parser.sparql.PrefixDeclProcessor;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTBaseDecl;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTIRI;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTOperationContainer;
import org.eclipse.rdf4j.query.parser.sparql.ast.ASTPrefixDecl;
import org.eclipse.rdf4j.query.parser.sparql.ast.Node;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderTreeConstants;
import org.jspecify.annotations.Nullable;

/**
 * The BASE and PREFIX declarations in force. Each takes effect from where it stands, also across the operations of an
 * update; RDF4J alone heeds only the first BASE and refuses a prefix that is declared again.
 */
final class Prologue {
    private final String text;
    private final Map<String, String> prefixes = new LinkedHashMap<>();
    private @Nullable String base;

    /** The given prefixes need no declaration. */
    Prologue(String text, @Nullable String base, Map<String, String> given) {
        this.text = text;
        this.base = base;
        given.forEach((prefix, namespace) -> {
            if (prefix.matches("([A-Za-z][\\w-]*)?") && namespace.matches("[^\\s<>\"\\\\]+")) {
                prefixes.put(prefix, namespace);
            }
        });
    }

    Map<String, String> prefixes() {
        return prefixes;
    }

    /** Takes in an operation's declarations, and expands its relative IRIs and prefixed names. */
    void apply(ASTOperationContainer tree) {
        Map<String, ASTPrefixDecl> declared = new HashMap<>();
        for (int i = 0; i < tree.jjtGetNumChildren(); i++) {
            Node child = tree.jjtGetChild(i);
            if (child instanceof ASTBaseDecl declaration) {
                base = resolve(declaration.getIRI());
            } else if (child instanceof ASTPrefixDecl declaration) {
                declaration.getIRI().setValue(resolve(declaration.getIRI().getValue()));
                prefixes.put(declaration.getPrefix(), declaration.getIRI().getValue());
                ASTPrefixDecl earlier = declared.put(declaration.getPrefix(), declaration);
                if (earlier != null) {
                    earlier.setPrefix("superseded" + i);
                }
            }
        }
        tree.jjtGetChildren(ASTBaseDecl.class).forEach(declaration -> declaration.setIRI(base));
        prefixes.forEach((prefix, namespace) -> {
            if (!declared.containsKey(prefix) && text.contains(prefix + ":")) {
                declare(tree, prefix, namespace);
            }
        });
        BaseDeclProcessor.process(tree, base);
        PrefixDeclProcessor.process(tree, Map.of());
    }

    private String resolve(String iri) {
        return base == null ? iri : ParsedIRI.create(base).resolve(iri);
    }

    private static void declare(ASTOperationContainer tree, String prefix, String namespace) {
        ASTIRI iri = new ASTIRI(SyntaxTreeBuilderTreeConstants.JJTIRI);
        iri.setValue(namespace);
        ASTPrefixDecl declaration = new ASTPrefixDecl(SyntaxTreeBuilderTreeConstants.JJTPREFIXDECL);
        declaration.setPrefix(prefix);
        declaration.jjtAppendChild(iri);
        tree.jjtAppendChild(declaration);
    }
}
