package dev.thence.io.rdfxml;

import dev.thence.term.validation.TermValidation;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.helpers.XMLFilterImpl;

/**
 * An XML reader that takes entities as ontologies use them, and no further. The JDK counts expansions, which refuses
 * large honest files. Here it is each entity's own size that is limited, which a bomb must exceed before it is used.
 */
final class GuardedXml extends XMLFilterImpl {
    private static final int MAX_ENTITY_LENGTH = 1 << 16;
    private static final int MAX_ENTITIES = 10_000;
    private static final Pattern REFERENCE = Pattern.compile("[&%][^;&%\\s]+;");

    private final Map<String, String> entities = new LinkedHashMap<>();
    private final Map<String, Long> lengths = new HashMap<>();
    private @Nullable Locator locator;
    private int depth;
    private long textLength;

    GuardedXml() {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
            XMLReader reader = factory.newSAXParser().getXMLReader();
            for (String limit : List.of(
                    "entityExpansionLimit", "entityReplacementLimit", "maxGeneralEntitySizeLimit", "maxElementDepth")) {
                reader.setProperty("jdk.xml." + limit, "0");
            }
            // What all the expansions may add up to: generous for abbreviations, and small beside the heap.
            reader.setProperty(
                    "jdk.xml.totalEntitySizeLimit",
                    Long.toString(
                            Math.min(Integer.MAX_VALUE / 2, Runtime.getRuntime().maxMemory() / 8)));
            reader.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            DefaultHandler2 declarations = new Declarations();
            reader.setProperty("http://xml.org/sax/properties/declaration-handler", declarations);
            setParent(reader);
        } catch (ParserConfigurationException | SAXException e) {
            throw new IllegalStateException(e);
        }
    }

    private SAXParseException refusal(String reason) {
        return new SAXParseException(reason, locator);
    }

    private final class Declarations extends DefaultHandler2 {
        @Override
        public void internalEntityDecl(String name, String value) throws SAXException {
            entities.putIfAbsent((name.startsWith("%") ? name : "&" + name) + ";", value);
            if (entities.size() > MAX_ENTITIES) {
                throw refusal("more than " + MAX_ENTITIES + " entities are declared");
            }
            // An entity may use one that is declared later, so a name that was missed changes earlier lengths.
            if (lengths.remove((name.startsWith("%") ? name : "&" + name) + ";") != null) {
                lengths.clear();
            }
            for (String entity : entities.keySet()) {
                if (length(entity, 0) > MAX_ENTITY_LENGTH) {
                    throw refusal("the entity " + entity + " expands to more than the limit of " + MAX_ENTITY_LENGTH
                            + " characters");
                }
            }
        }

        @Override
        public void externalEntityDecl(String name, @Nullable String publicId, String systemId) throws SAXException {
            throw refusal("the external entity " + name + " is not fetched. Put its text in the file");
        }
    }

    /** The characters that an entity expands to, with its references counted too, so that empty ones are not free. */
    private long length(String entity, int nesting) {
        Long known = lengths.get(entity);
        if (known != null || nesting > 32) {
            return known == null ? MAX_ENTITY_LENGTH + 1 : known;
        }
        String text = entities.getOrDefault(entity, "");
        long length = text.length();
        for (Matcher reference = REFERENCE.matcher(text); length <= MAX_ENTITY_LENGTH && reference.find(); ) {
            length += length(reference.group(), nesting + 1);
        }
        lengths.put(entity, length);
        return length;
    }

    @Override
    public void setDocumentLocator(Locator place) {
        locator = place;
        super.setDocumentLocator(place);
    }

    @Override
    public void skippedEntity(String name) throws SAXException {
        throw refusal("the external entity " + name + " is not fetched. Put its text in the file");
    }

    @Override
    public void startElement(String namespace, String name, String qualifiedName, Attributes attributes)
            throws SAXException {
        textLength = 0;
        if (++depth > 2 * TermValidation.MAX_DEPTH + 2) {
            throw refusal(TermValidation.TOO_DEEP);
        }
        super.startElement(namespace, name, qualifiedName, attributes);
    }

    @Override
    public void endElement(String namespace, String name, String qualifiedName) throws SAXException {
        depth--;
        super.endElement(namespace, name, qualifiedName);
    }

    @Override
    public void characters(char[] text, int start, int length) throws SAXException {
        textLength += length;
        if (textLength > TermValidation.MAX_LENGTH) {
            throw refusal(TermValidation.TOO_LONG);
        }
        super.characters(text, start, length);
    }
}
