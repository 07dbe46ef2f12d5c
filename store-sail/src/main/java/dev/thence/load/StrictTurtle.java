package dev.thence.load;

import java.io.IOException;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.rio.RioSetting;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;
import org.eclipse.rdf4j.rio.trig.TriGParser;
import org.eclipse.rdf4j.rio.turtle.TurtleUtil;

/** RDF4J's parser of Turtle and TriG, held to a depth, and refusing what it would otherwise guess at. */
final class StrictTurtle extends TriGParser {
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d+|\\d*\\.\\d+|(\\d+\\.?\\d*|\\.\\d+)[eE][+-]?\\d+)");

    private static final Pattern BAD_ESCAPE = Pattern.compile("\\\\(?!u\\p{XDigit}{4}|U\\p{XDigit}{8})");

    private final Document document;
    private final boolean graphs;
    private int depth;

    StrictTurtle(Document document, boolean graphs) {
        this.document = document;
        this.graphs = graphs;
    }

    @Override
    protected String parseString(int quote) throws IOException {
        return document.noteEscapes(getLineNumber(), super.parseString(quote));
    }

    @Override
    protected String parseLongString(int quote) throws IOException {
        return document.noteEscapes(getLineNumber(), super.parseLongString(quote));
    }

    @Override
    protected Resource createNode(String label) {
        if (label.startsWith(":")) {
            reportFatalError("a blank node's label cannot start with ':'");
        }
        return document.blankNode(label);
    }

    @Override
    protected Resource createNode() {
        return document.blankNode(null);
    }

    @Override
    protected void parseGraph() throws IOException {
        if (graphs) {
            super.parseGraph();
        } else {
            parseTriples();
            skipWSC();
            verifyCharacterOrFail(readCodePoint(), ".");
        }
    }

    @Override
    protected Resource parseImplicitBlank() throws IOException {
        descend();
        Resource node = super.parseImplicitBlank();
        depth--;
        return node;
    }

    @Override
    protected Resource parseCollection() throws IOException {
        descend();
        Resource list = super.parseCollection();
        depth--;
        return list;
    }

    /** RDF4J would mend a bad IRI in silence. This leaves it as it is, for the check of its statement to find. */
    @Override
    protected IRI parseURI() throws IOException {
        verifyCharacterOrFail(readCodePoint(), "<");
        StringBuilder written = new StringBuilder();
        for (int c = readCodePoint(); c != '>'; c = readCodePoint()) {
            if (c < 0 || c == '\n' || c == '\r' || written.length() > Terms.MOST_LENGTH) {
                reportFatalError("an IRI has no closing '>'");
            }
            written.appendCodePoint(c);
        }
        String iri = written.toString();
        if (iri.indexOf('\\') >= 0) {
            if (BAD_ESCAPE.matcher(iri).find()) {
                reportFatalError("<" + iri + "> has an escape that is not valid in an IRI");
            }
            iri = TurtleUtil.decodeString(document.noteEscapes(getLineNumber(), iri));
        }
        boolean bad = Terms.iriFault(iri) != null;
        return bad ? valueFactory.createIRI(Terms.isAbsolute(iri) ? iri : document.base + "/" + iri) : resolveURI(iri);
    }

    private void descend() {
        if (++depth > Terms.MOST_DEPTH) {
            reportFatalError(Terms.TOO_DEEP);
        }
    }

    @Override
    protected Literal parseNumber() throws IOException {
        Literal number = super.parseNumber();
        if (number.getLabel().matches("[+-]?\\d+\\.")) {
            // The dot ends the statement.
            unread('.');
            return valueFactory.createLiteral(number.getLabel().replace(".", ""), CoreDatatype.XSD.INTEGER);
        }
        if (!NUMBER.matcher(number.getLabel()).matches()) {
            reportFatalError(
                    "expected a term, found '" + (number.getLabel().isBlank() ? "." : number.getLabel()) + "'");
        }
        return number;
    }

    /** RDF4J keeps a bad escape as it is written. */
    @Override
    protected void reportError(String message, RioSetting<Boolean> setting) {
        if (setting.equals(BasicParserSettings.VERIFY_DATATYPE_VALUES)) {
            reportFatalError(message);
        }
        super.reportError(message, setting);
    }
}
