package io.talkaround.hil.ssserver;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** An XML body as elements, read by the JDK's DOM. */
final class XmlReading {
    static final String INFO_TYPE = "application/vnd.3gpp.mcptt-info+xml";
    static final String INFO = "urn:3gpp:ns:mcpttInfo:1.0";

    static final String LOCATION = "urn:3gpp:ns:mcpttLocationInfo:1.0";

    private XmlReading() {}

    static Map<String, String> of(String type, byte[] body) {
        Element root = parse(body);
        Map<String, String> fields = new LinkedHashMap<>();
        if (type.equals(INFO_TYPE)) readInfo(root, fields);
        for (Element report : all(root, LOCATION, "Report")) readReport(report, fields);
        for (Element mode : all(root, "urn:oma:params:xml:ns:poc:poc-settings", "answer-mode"))
            fields.put("<answer-mode>", mode.getTextContent());
        for (Element group : all(root, "urn:3gpp:ns:mcpttPresInfo:1.0", "affiliation"))
            fields.merge("<affiliation>", group.getAttribute("group"), (earlier, later) -> earlier + " " + later);
        for (Element entry : all(root, "urn:ietf:params:xml:ns:resource-lists", "entry"))
            fields.merge(
                    "<entry>",
                    entry.getAttribute("uri").replaceFirst("/.*", ""),
                    (earlier, later) -> earlier + " " + later);
        return fields;
    }

    /** TS 24.379 F.3. */
    private static void readReport(Element report, Map<String, String> fields) {
        for (String attribute : List.of("ReportType", "ReportID")) {
            if (report.hasAttribute(attribute)) fields.put("<Report> " + attribute, report.getAttribute(attribute));
        }
        for (String name : List.of("TriggerId", "longitude", "latitude")) {
            for (Element element : all(report, LOCATION, name))
                fields.merge("<" + name + ">", element.getTextContent(), (earlier, later) -> earlier + " " + later);
        }
    }

    /** TS 24.379 F.1. */
    private static void readInfo(Element root, Map<String, String> fields) {
        List<Element> params = all(root, INFO, "mcptt-Params");
        if (!INFO.equals(root.getNamespaceURI()) || !root.getLocalName().equals("mcpttinfo") || params.size() != 1)
            throw new IllegalArgumentException("its mcptt-info is not one mcptt-Params in mcpttinfo of " + INFO);
        for (Element element : all(params.get(0), INFO, "*")) {
            if (!element.getParentNode().isSameNode(params.get(0))) continue;
            fields.merge("mcptt-Params", element.getLocalName(), (earlier, later) -> earlier + " " + later);
            String path = Stream.concat(Stream.of(element), all(element, INFO, "*").stream())
                    .map(each -> "<" + each.getLocalName() + ">")
                    .collect(Collectors.joining());
            // The server has checked the token. It is not for a report.
            fields.put(
                    path,
                    path.startsWith("<mcptt-access-token>")
                            ? "present"
                            : element.getTextContent().strip());
        }
    }

    private static List<Element> all(Element within, String namespace, String name) {
        NodeList found = within.getElementsByTagNameNS(namespace, name);
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> (Element) found.item(i))
                .toList();
    }

    private static Element parse(byte[] body) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            return factory.newDocumentBuilder()
                    .parse(new ByteArrayInputStream(body))
                    .getDocumentElement();
        } catch (ParserConfigurationException | SAXException | IOException fault) {
            throw new IllegalArgumentException("its XML cannot be read: " + fault.getMessage(), fault);
        }
    }
}
