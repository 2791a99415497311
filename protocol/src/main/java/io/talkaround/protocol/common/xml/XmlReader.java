package io.talkaround.protocol.common.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.Octets;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads a document into {@link Element}s. White space around text is dropped. */
public final class XmlReader {
    /** A group document with 2,000 members has a quarter of this. */
    public static final int MAX_OCTETS = 2 << 20;

    public static final int MAX_DEPTH = 32;
    public static final int MAX_ELEMENTS = 20_000;

    /** The message is the rest of a sentence that starts with the document's name. */
    public static final class Malformed extends Exception {
        public Malformed(String why) {
            super(why, null, false, false);
        }
    }

    private XmlReader() {}

    /** Empty unless the document is well formed and has this root. */
    public static Optional<Element> read(Octets document, String namespace, String root) {
        try {
            return Optional.of(read(document)).filter(found -> found.is(namespace, root));
        } catch (Malformed unusable) {
            return Optional.empty();
        }
    }

    public static Element read(Octets document) throws Malformed {
        if (document.length() > MAX_OCTETS) throw new Malformed("is larger than " + (MAX_OCTETS >> 20) + " MiB");
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_COALESCING, true);
        String text = decode(document.bytes()).stripLeading();
        // The JDK's parser scans a DTD even when told not to use it.
        if (text.contains("<!DOCTYPE")) throw new Malformed("has a DTD, which is not allowed");
        try {
            return read(factory.createXMLStreamReader(new StringReader(text)));
        } catch (XMLStreamException trouble) {
            Location at = trouble.getLocation();
            throw new Malformed("is not well-formed XML" + (at == null ? "" : " at line " + at.getLineNumber()));
        }
    }

    /** Given octets, the JDK's parser would print a bad sequence on standard error. */
    private static String decode(byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, 80), ISO_8859_1);
        Charset charset = UTF_8;
        if (head.startsWith("\u00FF\u00FE") || head.startsWith("<\0")) charset = StandardCharsets.UTF_16LE;
        else if (head.startsWith("\u00FE\u00FF") || head.startsWith("\0<")) charset = StandardCharsets.UTF_16BE;
        else if (head.matches("(?is)<\\?xml[^>]*encoding=.(iso-8859-1|windows-1252).*")) charset = ISO_8859_1;
        String text = new String(bytes, charset);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    private static Element read(XMLStreamReader in) throws XMLStreamException, Malformed {
        Element document = new Element("", "");
        Deque<Element> open = new ArrayDeque<>(List.of(document));
        StringBuilder text = new StringBuilder();
        int elements = 0;
        while (in.hasNext()) {
            switch (in.next()) {
                case XMLStreamConstants.START_ELEMENT -> {
                    if (open.size() > MAX_DEPTH) throw new Malformed("is nested more than " + MAX_DEPTH + " deep");
                    if (++elements > MAX_ELEMENTS) throw new Malformed("has more than " + MAX_ELEMENTS + " elements");
                    Element element = open.element().add(Objects.toString(in.getNamespaceURI(), ""), in.getLocalName());
                    for (int i = 0; i < in.getAttributeCount(); i++) {
                        element.set(in.getAttributeLocalName(i), in.getAttributeValue(i));
                    }
                    open.push(element);
                    text.setLength(0);
                }
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(in.getText());
                case XMLStreamConstants.END_ELEMENT -> {
                    open.pop().setText(text.toString().strip());
                    text.setLength(0);
                }
                default -> {}
            }
        }
        return document.children().get(0);
    }
}
