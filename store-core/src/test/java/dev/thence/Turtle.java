package dev.thence;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.rio.ParserConfig;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;

/** Test data from a few lines of TriG. {@code sc} and {@code sp} abbreviate the two hierarchy properties. */
public final class Turtle {
    public static final String BASE = "http://example.org/";
    public static final String PREFIXES = """
        PREFIX : <http://example.org/>
        PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
        PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
        PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
        """;

    private Turtle() {}

    public static String expand(String text) {
        return PREFIXES
                + text.replaceAll("(?<= )sc(?= |$)", "rdfs:subClassOf")
                        .replaceAll("(?<= )sp(?= |$)", "rdfs:subPropertyOf");
    }

    public static Model parse(String text) {
        String closed =
                text.isBlank() || text.strip().endsWith(".") || text.strip().endsWith("}") ? text : text + " .";
        try {
            return Rio.parse(
                    // RDF4J's parser knows triple terms only in their older spelling.
                    new StringReader(expand(closed).replace("<<(", "<<").replace(")>>", ">>")),
                    BASE,
                    closed.contains("<<(") ? RDFFormat.TRIGSTAR : RDFFormat.TRIG,
                    new ParserConfig().set(BasicParserSettings.PRESERVE_BNODE_IDS, true),
                    SimpleValueFactory.getInstance(),
                    null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Statement quad(String text) {
        return parse(text).iterator().next();
    }

    public static IRI iri(String name) {
        return Values.iri(BASE + name);
    }
}
