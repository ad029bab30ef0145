package io.renderfarm.server.imaging.metadata.xmp;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Attr;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * An XMP packet, or a part of one. A property may be an element or an attribute and have any prefix, so it is found by
 * its namespace and name, at any depth.
 */
record XmpPacket(Node node) {
    static final String RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

    /** Null if it is not XML. A document type, which could name other files, is not allowed in XMP. */
    static @Nullable XmpPacket parse(byte[] xmp) {
        int end = xmp.length;
        while (end > 0 && xmp[end - 1] != '>') {
            end--;
        }
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("http://www.oracle.com/xml/jaxp/properties/maxElementDepth", "100");
            DocumentBuilder builder = factory.newDocumentBuilder();
            // Without a handler, the parser prints its errors.
            builder.setErrorHandler(new DefaultHandler());
            return new XmpPacket(builder.parse(new ByteArrayInputStream(xmp, 0, end)));
        } catch (SAXException | IOException e) {
            return null;
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Null if it cannot be written. */
    byte @Nullable [] bytes() {
        try {
            Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
            writer.setOutputProperty(OutputKeys.METHOD, "xml");
            writer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            writer.transform(new DOMSource(node), new StreamResult(out));
            return out.toByteArray();
        } catch (TransformerException e) {
            return null;
        }
    }

    List<XmpPacket> all(String namespace, String name) {
        return all(each -> namespace.equals(each.getNamespaceURI()) && name.equals(each.getLocalName()));
    }

    /** The property's value, or NaN if it has none that is a number. */
    double number(String namespace, String name) {
        List<XmpPacket> found = all(namespace, name);
        return found.isEmpty() ? Double.NaN : number(found.get(0).text());
    }

    static double number(String text) {
        try {
            double number = Double.parseDouble(text);
            return Double.isFinite(number) ? number : Double.NaN;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    String text() {
        return node.getTextContent().strip();
    }

    void set(String text) {
        node.setTextContent(text);
    }

    /** Changes a property, if it is there. */
    void set(String namespace, String name, String text) {
        all(namespace, name).forEach(property -> property.set(text));
    }

    void set(String namespace, String name, double value) {
        set(namespace, name, decimal(value));
    }

    static String decimal(double value) {
        return BigDecimal.valueOf(value)
                .setScale(6, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** Returns whether there was one to remove. */
    boolean remove(String namespace, String... names) {
        List<String> doomed = List.of(names);
        return removeIf(namespace, doomed::contains);
    }

    boolean removeIf(String namespace, Predicate<String> name) {
        List<XmpPacket> found = all(each -> namespace.equals(each.getNamespaceURI()) && name.test(each.getLocalName()));
        found.forEach(XmpPacket::remove);
        return !found.isEmpty();
    }

    /** Removes every property of the namespaces that start so. Returns whether there was one. */
    boolean removeNamespaces(String start) {
        List<XmpPacket> found =
                all(each -> String.valueOf(each.getNamespaceURI()).startsWith(start));
        found.forEach(XmpPacket::remove);
        all(each -> XMLConstants.XMLNS_ATTRIBUTE_NS_URI.equals(each.getNamespaceURI())
                        && each.getNodeValue().startsWith(start))
                .forEach(XmpPacket::remove);
        return !found.isEmpty();
    }

    void remove() {
        if (node instanceof Attr attribute) {
            attribute.getOwnerElement().removeAttributeNode(attribute);
        } else if (node.getParentNode() != null) {
            node.getParentNode().removeChild(node);
        }
    }

    /** The item of a list that holds this property, or else the property itself. */
    XmpPacket listItem() {
        Node start = node instanceof Attr attribute ? attribute.getOwnerElement() : node;
        for (Node at = start; at != null; at = at.getParentNode()) {
            if (RDF.equals(at.getNamespaceURI()) && "li".equals(at.getLocalName())) {
                return new XmpPacket(at);
            }
        }
        return this;
    }

    private List<XmpPacket> all(Predicate<Node> wanted) {
        List<XmpPacket> found = new ArrayList<>();
        collect(node, wanted, found);
        return found;
    }

    private static void collect(Node parent, Predicate<Node> wanted, List<XmpPacket> found) {
        NamedNodeMap attributes = parent.getAttributes();
        for (int i = 0; attributes != null && i < attributes.getLength(); i++) {
            if (wanted.test(attributes.item(i))) {
                found.add(new XmpPacket(attributes.item(i)));
            }
        }
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (wanted.test(child)) {
                found.add(new XmpPacket(child));
            }
            collect(child, wanted, found);
        }
    }
}
