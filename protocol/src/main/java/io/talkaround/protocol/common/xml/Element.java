package io.talkaround.protocol.common.xml;

import io.talkaround.protocol.common.Octets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** An XML element with its attributes, and either text or children. Attributes go by their local names. */
public final class Element {
    private final String namespace;
    private final String name;
    private final Map<String, String> attributes = new LinkedHashMap<>();
    private final List<Element> children = new ArrayList<>();
    private String text = "";

    public Element(String namespace, String name) {
        this.namespace = namespace;
        this.name = name;
    }

    public String namespace() {
        return namespace;
    }

    public String name() {
        return name;
    }

    public boolean is(String inNamespace, String named) {
        return namespace.equals(inNamespace) && name.equals(named);
    }

    public String text() {
        return text;
    }

    public Element setText(String content) {
        text = content;
        return this;
    }

    public Optional<String> attribute(String named) {
        return Optional.ofNullable(attributes.get(named));
    }

    public Element set(String attribute, String value) {
        attributes.put(attribute, value);
        return this;
    }

    /** The live list. */
    public List<Element> children() {
        return children;
    }

    /** Appends a child of the same namespace, and returns the child. */
    public Element add(String named) {
        return add(namespace, named);
    }

    public Element add(String inNamespace, String named) {
        Element child = new Element(inNamespace, named);
        children.add(child);
        return child;
    }

    /** The first child of this name in the same namespace. */
    public Optional<Element> child(String named) {
        return children.stream().filter(child -> child.is(namespace, named)).findFirst();
    }

    /** This element and all below it, in document order. */
    public Stream<Element> all() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(Element::all));
    }

    public Stream<Element> all(String inNamespace, String named) {
        return all().filter(element -> element.is(inNamespace, named));
    }

    public Octets toDocument() {
        return Octets.of("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n" + this + "\r\n");
    }

    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        write(out, "");
        return out.toString();
    }

    private void write(StringBuilder out, String outerNamespace) {
        out.append('<').append(name);
        if (!namespace.equals(outerNamespace)) writeAttribute(out, "xmlns", namespace);
        attributes.forEach((attribute, value) -> writeAttribute(out, attribute, value));
        escape(out.append('>'), text);
        for (Element child : children) child.write(out, namespace);
        out.append("</").append(name).append('>');
    }

    private static void writeAttribute(StringBuilder out, String attribute, String value) {
        escape(out.append(' ').append(attribute).append("=\""), value);
        out.append('"');
    }

    /** What XML 1.0 has no way to write becomes U+FFFD. */
    private static void escape(StringBuilder out, String value) {
        value.codePoints().forEach(c -> {
            if ("<>&\"\t\r\n".indexOf(c) >= 0) out.append("&#").append(c).append(';');
            else out.appendCodePoint(c < ' ' || c == 0xFFFE || c == 0xFFFF ? 0xFFFD : c);
        });
    }
}
