package dev.thence.io.binary;

import dev.thence.io.parse.Document;
import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import java.io.IOException;
import java.io.InputStream;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.binary.BinaryRDFParser;
import org.eclipse.rdf4j.rio.helpers.AbstractRDFHandler;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;

/** RDF4J's binary syntax, read by its own parser and then checked as any other is. */
public final class BinaryRdfParser extends AbstractRDFHandler {
    private final Document document;

    private BinaryRdfParser(Document document) {
        this.document = document;
    }

    public static void parse(Document document, InputStream in) throws IOException {
        BinaryRDFParser parser = new BinaryRDFParser();
        parser.set(BasicParserSettings.PRESERVE_BNODE_IDS, true);
        parser.set(BasicParserSettings.PROCESS_ENCODED_RDF_STAR, false);
        parser.setRDFHandler(new BinaryRdfParser(document));
        try {
            parser.parse(in, "");
        } catch (RDFParseException
                | IllegalArgumentException
                | IndexOutOfBoundsException
                | NegativeArraySizeException e) {
            throw document.error(0, "it is not valid binary RDF: " + e.getMessage());
        } catch (StackOverflowError e) {
            throw document.error(0, Rdf12.TOO_DEEP);
        }
    }

    @Override
    public void handleNamespace(String prefix, String name) {
        document.output.declare(prefix, name);
    }

    @Override
    public void handleStatement(Statement quad) {
        document.add(
                0,
                (Resource) own(quad.getSubject()),
                quad.getPredicate(),
                own(quad.getObject()),
                quad.getContext() == null ? null : (Resource) own(quad.getContext()));
    }

    private Value own(Value term) {
        String fault = term.isTriple() ? TermCodec.fault(term) : null;
        if (fault != null) {
            throw document.error(0, fault);
        }
        return Rdf12.map(term, leaf -> leaf.isBNode() ? document.identifiedNode(leaf.stringValue()) : leaf);
    }
}
