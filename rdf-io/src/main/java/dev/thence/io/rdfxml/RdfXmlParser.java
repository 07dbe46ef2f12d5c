package dev.thence.io.rdfxml;

import static java.util.Objects.requireNonNullElse;

import dev.thence.io.parse.Document;
import dev.thence.term.Rdf12;
import dev.thence.term.validation.Iris;
import dev.thence.term.validation.TermValidation;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.common.xml.XMLUtil;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/** Reads RDF/XML, by the grammar in section 7 of its specification. It changes no IRI and trims no text. */
public final class RdfXmlParser extends DefaultHandler2 {
    static final String XML = "http://www.w3.org/XML/1998/namespace";

    /** The namespace of {@code its:dir}. */
    public static final String ITS = "http://www.w3.org/2005/11/its";

    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();
    private static final Set<String> SYNTAX = Set.of(
            "RDF",
            "ID",
            "about",
            "parseType",
            "resource",
            "nodeID",
            "datatype",
            "aboutEach",
            "aboutEachPrefix",
            "bagID");

    /** These are syntax only as attributes. An element may have such a name, as in RDF 1.1. */
    private static final Set<String> ANNOTATING = Set.of("annotation", "annotationNodeID");

    /** Old files write these without the prefix. */
    private static final Set<String> UNQUALIFIED = Set.of("ID", "about", "resource", "parseType", "type");

    /** The names of the RDF vocabulary that are not among {@link #SYNTAX}. */
    private static final Pattern VOCABULARY = Pattern.compile(
            "Description|li|Seq|Bag|Alt|Statement|Property|XMLLiteral|List|subject|predicate|object|type|value|first|rest|nil|_[1-9]\\d*"
                    + "|langString|HTML|PlainLiteral|langRange|JSON|CompoundLiteral|language|direction|reifies|dirLangString");

    private static final String ONE_TRIPLE = "a property with rdf:parseType=\"Triple\" must hold exactly one triple";

    /** What an element may hold. */
    private enum Content {
        NODES,
        PROPERTIES,
        /** Text, or one node. */
        VALUE,
        MEMBERS,
        /** One node with one property, which make a triple term. */
        TRIPLE,
        LITERAL,
        NOTHING
    }

    /** An open element. */
    private static final class Element {
        String base = "";
        String language = "";
        String direction = "";

        /** Whether {@code rdf:version} is in scope. Without it, triple terms and base directions are not read. */
        boolean hasVersion;

        /** Inside {@code rdf:parseType="Triple"}, what takes the triples in the document's place. */
        @Nullable
        List<Value> quoted;

        /** Of a property with that parse type, the triples inside it. */
        final List<Value> inner = new ArrayList<>(0);

        int nesting;

        @Nullable
        Resource reifier;

        Content content = Content.NODES;

        /** The node that it describes; or, of a property, its subject; or, of a collection, its last cell. */
        Resource subject = RDF.NIL;

        IRI predicate = RDF.NIL;

        @Nullable
        IRI reification;

        @Nullable
        IRI datatype;

        long members;

        /** Its attributes that are part of the syntax, and those that are properties. */
        final Map<String, String> syntax = new HashMap<>(4);

        final Map<IRI, String> properties = new LinkedHashMap<>(4);
    }

    private final Document document;
    private final Deque<Element> open = new ArrayDeque<>();
    private final StringBuilder text = new StringBuilder();
    private final Set<IRI> identifiers = new HashSet<>();
    private XmlLiteral literal = new XmlLiteral();
    private @Nullable Locator locator;
    private long line;

    public RdfXmlParser(Document document) {
        this.document = document;
        open.push(new Element());
        open.element().base = document.base;
    }

    public void parse(InputSource source) throws IOException {
        GuardedXml reader = new GuardedXml();
        reader.setContentHandler(this);
        reader.setErrorHandler(this);
        try {
            reader.setProperty("http://xml.org/sax/properties/lexical-handler", this);
            reader.parse(source);
        } catch (SAXException e) {
            long place = e instanceof SAXParseException located ? located.getLineNumber() : 0;
            throw document.error(Math.max(place, line), String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void setDocumentLocator(Locator place) {
        locator = place;
    }

    /** Inside an entity the parser counts that entity's lines, so only a step forward is believed. */
    private void locate() {
        line = Math.max(line, locator == null ? 0 : locator.getLineNumber());
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            throw document.error(line, otherwise);
        }
    }

    @Override
    public void startPrefixMapping(String prefix, String iri) {
        if (open.element().content != Content.LITERAL && Iris.isAbsolute(iri)) {
            document.output.declare(prefix, iri);
        }
    }

    @Override
    public void startElement(String namespace, String local, String name, Attributes attributes) {
        locate();
        Element parent = open.element();
        if (parent.content == Content.LITERAL) {
            literal.start(namespace, name, attributes);
            return;
        }
        require(text.toString().isBlank(), "there is text before <" + name + ">, where only elements may be");
        require(parent.content != Content.NOTHING, "<" + name + "> is inside a property that has its value already");
        require(!namespace.isEmpty(), "the element <" + name + "> has no namespace");
        text.setLength(0);
        Element element = read(parent, attributes);
        boolean ofRdf = namespace.equals(RDF.NAMESPACE);
        checkDefined(namespace, local);
        if (!(ofRdf && local.equals("RDF") && open.size() == 1)) {
            boolean isProperty = parent.content == Content.PROPERTIES;
            require(
                    !ofRdf || !(SYNTAX.contains(local) || local.equals(isProperty ? "Description" : "li")),
                    "<" + name + "> cannot be a " + (isProperty ? "property" : "node"));
            if (isProperty) {
                property(
                        parent,
                        element,
                        iri(element, namespace + (ofRdf && local.equals("li") ? "_" + ++parent.members : local)));
            } else {
                node(parent, element, ofRdf && local.equals("Description") ? null : iri(element, namespace + local));
            }
            require(
                    element.syntax.isEmpty(),
                    "<" + name + "> cannot have rdf:" + String.join(" and rdf:", element.syntax.keySet()) + " here");
        }
        open.push(element);
    }

    private Element read(Element parent, Attributes attributes) {
        Element element = new Element();
        String base = attributes.getValue(XML, "base");
        element.base = base == null ? parent.base : Iris.resolve(parent.base, base);
        element.language = requireNonNullElse(attributes.getValue(XML, "lang"), parent.language);
        element.hasVersion = parent.hasVersion || attributes.getValue(RDF.NAMESPACE, "version") != null;
        element.direction =
                element.hasVersion ? requireNonNullElse(attributes.getValue(ITS, "dir"), parent.direction) : "";
        element.quoted = parent.content == Content.TRIPLE ? parent.inner : parent.quoted;
        element.nesting = parent.nesting + (parent.content == Content.TRIPLE ? 1 : 0);
        require(element.nesting <= Rdf12.MAX_DEPTH, Rdf12.TOO_DEEP);
        for (int i = 0; i < attributes.getLength(); i++) {
            String local = attributes.getLocalName(i);
            String namespace = attributes.getURI(i).isEmpty() && UNQUALIFIED.contains(local)
                    ? RDF.NAMESPACE
                    : attributes.getURI(i);
            if (attributes.getQName(i).regionMatches(true, 0, "xml", 0, 3)
                    || (namespace.equals(RDF.NAMESPACE) && local.equals("version"))
                    || (element.hasVersion
                            && namespace.equals(ITS)
                            && (local.equals("dir") || local.equals("version")))) {
                continue;
            }
            if (namespace.isEmpty()) {
                document.tolerate(
                        line,
                        "unqualified",
                        "the attribute '" + local + "' has no namespace. Such attributes are passed over");
            } else if (namespace.equals(RDF.NAMESPACE)
                    && (SYNTAX.contains(local)
                            || ANNOTATING.contains(local)
                            || local.equals("li")
                            || local.equals("Description"))) {
                element.syntax.put(local, attributes.getValue(i));
            } else {
                checkDefined(namespace, local);
                element.properties.put(iri(element, namespace + local), attributes.getValue(i));
            }
        }
        return element;
    }

    /** Section 5.1 asks for this warning. Such a name is mostly a misspelling, which turns a link into a literal. */
    private void checkDefined(String namespace, String local) {
        if (namespace.equals(RDF.NAMESPACE)
                && !SYNTAX.contains(local)
                && !VOCABULARY.matcher(local).matches()) {
            document.tolerate(
                    line,
                    "rdf:" + local,
                    "RDF does not define rdf:" + local + ", so it may be misspelt. It is read as an ordinary name");
        }
    }

    private static IRI iri(Element element, String reference) {
        return VALUES.createIRI(Iris.resolve(element.base, reference));
    }

    private String checkedName(String name, String attribute) {
        require(XMLUtil.isNCName(name), "'" + name + "' is not a valid rdf:" + attribute);
        return name;
    }

    private @Nullable IRI identifier(Element element) {
        String id = element.syntax.remove("ID");
        IRI iri = id == null ? null : iri(element, "#" + checkedName(id, "ID"));
        require(iri == null || identifiers.add(iri), "the rdf:ID '" + id + "' is used twice");
        return iri;
    }

    /** The node that one of two attributes names, or else a new one. */
    private Resource named(Element element, String attribute) {
        String reference = element.syntax.remove(attribute);
        String label = reference == null ? element.syntax.remove("nodeID") : null;
        return reference != null
                ? iri(element, reference)
                : document.blankNode(label == null ? null : checkedName(label, "nodeID"));
    }

    private void node(Element parent, Element element, @Nullable IRI type) {
        IRI identifier = identifier(element);
        element.subject = identifier != null ? identifier : named(element, "about");
        element.content = Content.PROPERTIES;
        if (parent.content == Content.VALUE) {
            require(parent.datatype == null, "a property with rdf:datatype cannot hold a node");
            state(parent, element.subject);
            parent.content = Content.NOTHING;
        } else if (parent.content == Content.MEMBERS) {
            Resource cell = document.blankNode(null);
            state(parent, cell);
            add(parent, cell, RDF.FIRST, element.subject);
            parent.subject = cell;
            parent.predicate = RDF.REST;
            parent.reification = null;
            parent.reifier = null;
        }
        if (type != null) {
            add(element, element.subject, RDF.TYPE, type);
        }
        describe(element, element.subject);
    }

    private void describe(Element element, Resource node) {
        element.properties.forEach((predicate, value) -> add(
                element, node, predicate, predicate.equals(RDF.TYPE) ? iri(element, value) : string(element, value)));
    }

    private static Literal string(Element element, String value) {
        return element.language.isEmpty()
                ? VALUES.createLiteral(value)
                : VALUES.createLiteral(value, Rdf12.tag(element.language, element.direction));
    }

    private void property(Element parent, Element element, IRI predicate) {
        element.subject = parent.subject;
        element.predicate = predicate;
        element.reification = identifier(element);
        String annotation = element.syntax.remove("annotation");
        String label = annotation == null ? element.syntax.remove("annotationNodeID") : null;
        element.reifier = annotation != null
                ? iri(element, annotation)
                : label == null ? null : document.blankNode(checkedName(label, "annotationNodeID"));
        String parseType = element.syntax.remove("parseType");
        if (parseType != null) {
            require(element.properties.isEmpty(), "a property with rdf:parseType cannot have property attributes");
            element.content = switch (parseType) {
                case "Resource" -> Content.PROPERTIES;
                case "Collection" -> Content.MEMBERS;
                case "Triple" -> Content.TRIPLE;
                default -> Content.LITERAL;
            };
            if (element.content == Content.LITERAL && !parseType.equals("Literal")) {
                document.tolerate(
                        line,
                        "parseType",
                        "RDF does not define rdf:parseType=\"" + parseType
                                + "\", so it may be misspelt. It is read as \"Literal\"");
            }
            literal = new XmlLiteral();
            if (element.content == Content.PROPERTIES) {
                Resource node = document.blankNode(null);
                state(element, node);
                element.subject = node;
            }
        } else if (element.syntax.containsKey("resource")
                || element.syntax.containsKey("nodeID")
                || !element.properties.isEmpty()) {
            Resource node = named(element, "resource");
            element.syntax.remove("datatype");
            element.content = Content.NOTHING;
            state(element, node);
            describe(element, node);
        } else {
            String datatype = element.syntax.remove("datatype");
            element.datatype = datatype == null ? null : iri(element, datatype);
            element.content = Content.VALUE;
        }
    }

    /** Gives the triple that a property element states. */
    private void state(Element property, Value object) {
        add(property, property.subject, property.predicate, object);
        if (property.reifier != null) {
            add(
                    property,
                    property.reifier,
                    Rdf12.REIFIES,
                    VALUES.createTriple(property.subject, property.predicate, object));
        }
        if (property.reification != null) {
            add(property, property.reification, RDF.TYPE, RDF.STATEMENT);
            add(property, property.reification, RDF.SUBJECT, property.subject);
            add(property, property.reification, RDF.PREDICATE, property.predicate);
            add(property, property.reification, RDF.OBJECT, object);
        }
    }

    private void add(Element element, Resource subject, IRI predicate, Value object) {
        if (element.quoted == null) {
            document.add(line, subject, predicate, object, null);
        } else {
            require(element.quoted.isEmpty(), ONE_TRIPLE);
            element.quoted.add(VALUES.createTriple(subject, predicate, object));
        }
    }

    private void stateTripleTerm(Element property) {
        require(!property.inner.isEmpty(), ONE_TRIPLE);
        if (property.hasVersion) {
            state(property, property.inner.get(0));
        } else {
            document.tolerate(
                    line,
                    "version",
                    "rdf:parseType=\"Triple\" needs rdf:version=\"1.2\" on this element or one around it. RDF/XML passes over such a property");
        }
    }

    @Override
    public void endElement(String namespace, String local, String name) {
        locate();
        if (literal.isInsideElement()) {
            literal.end(name);
            return;
        }
        Element element = open.pop();
        switch (element.content) {
            case VALUE -> {
                boolean tagged = element.datatype == null || element.datatype.equals(RDF.LANGSTRING);
                require(
                        !RDF.LANGSTRING.equals(element.datatype) || !element.language.isEmpty(),
                        "a literal of type rdf:langString needs a language tag");
                state(
                        element,
                        tagged
                                ? string(element, text.toString())
                                : VALUES.createLiteral(text.toString(), element.datatype));
            }
            case LITERAL -> state(element, VALUES.createLiteral(literal.toString(), RDF.XMLLITERAL));
            case MEMBERS -> state(element, RDF.NIL);
            case TRIPLE -> stateTripleTerm(element);
            default -> {}
        }
        require(
                element.content == Content.VALUE || text.toString().isBlank(),
                "<" + name + "> has text, where only elements may be");
        text.setLength(0);
    }

    @Override
    public void characters(char[] characters, int start, int length) {
        if (open.element().content == Content.LITERAL) {
            literal.characters(new String(characters, start, length));
            require(literal.length() <= TermValidation.MAX_LENGTH, TermValidation.TOO_LONG);
        } else {
            text.append(characters, start, length);
        }
    }

    @Override
    public void ignorableWhitespace(char[] characters, int start, int length) {
        characters(characters, start, length);
    }

    @Override
    public void comment(char[] characters, int start, int length) {
        if (open.element().content == Content.LITERAL) {
            literal.markup("<!--" + new String(characters, start, length) + "-->");
        }
    }

    @Override
    public void processingInstruction(String target, String data) {
        if (open.element().content == Content.LITERAL) {
            literal.markup("<?" + target + (data.isEmpty() ? "" : " " + data) + "?>");
        }
    }
}
