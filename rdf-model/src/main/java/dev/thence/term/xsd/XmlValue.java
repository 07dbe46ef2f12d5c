package dev.thence.term.xsd;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** The value of an {@code rdf:XMLLiteral}: its nodes, whatever the order of attributes or the way a tag is closed. */
final class XmlValue {
    private XmlValue() {}

    /** Null unless the text is well-balanced XML that declares its own namespaces. */
    static @Nullable List<Object> canonical(String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_COALESCING, true);
        List<Object> nodes = new ArrayList<>();
        try {
            for (XMLStreamReader xml = factory.createXMLStreamReader(new StringReader("<r>" + text + "</r>"));
                    xml.hasNext(); ) {
                nodes.add(xml.next());
                if (xml.isStartElement()) {
                    Map<String, String> attributes = new HashMap<>();
                    for (int i = 0; i < xml.getAttributeCount(); i++) {
                        attributes.put(xml.getAttributeName(i).toString(), xml.getAttributeValue(i));
                    }
                    for (int i = 0; i < xml.getNamespaceCount(); i++) {
                        attributes.put("xmlns " + xml.getNamespacePrefix(i), xml.getNamespaceURI(i));
                    }
                    nodes.add(List.of(xml.getName(), String.valueOf(xml.getPrefix()), attributes));
                } else if (xml.hasText()) {
                    nodes.add(xml.getText());
                } else if (xml.getEventType() == XMLStreamReader.PROCESSING_INSTRUCTION) {
                    nodes.add(xml.getPITarget() + " " + xml.getPIData());
                }
            }
            return nodes;
        } catch (XMLStreamException malformed) {
            return null;
        }
    }
}
