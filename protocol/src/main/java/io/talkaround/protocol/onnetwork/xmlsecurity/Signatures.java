package io.talkaround.protocol.onnetwork.xmlsecurity;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import javax.crypto.Mac;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.OctetStreamData;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.SignedInfo;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * One more body, with a detached signature for each XML body (TS 33.180 9.3.5; TS 24.379 6.6.3). The JDK verifies them.
 * Signing needs no canonicaliser, and so none of the JDK's serialisers: {@link Element} writes SignedInfo in that form.
 */
final class Signatures {
    static final String TYPE = "application/vnd.3gpp.mcptt-signed+xml";
    static final String XMLDSIG = XMLSignature.XMLNS;
    private static final String NAMESPACE = "urn:3gpp:ns:mcpttSignedDoc:1.0";
    private static final String CONTENT_ID = "Content-ID";
    private static final Set<String> CANONICAL_FORMS = Set.of(
            CanonicalizationMethod.INCLUSIVE, CanonicalizationMethod.INCLUSIVE_WITH_COMMENTS,
            CanonicalizationMethod.EXCLUSIVE, CanonicalizationMethod.EXCLUSIVE_WITH_COMMENTS);

    private Signatures() {}

    static List<Part> sign(List<Part> parts, XmlKeys keys, RandomGenerator random) {
        Element signatures = new Element(NAMESPACE, "signatures");
        List<Part> all = new ArrayList<>();
        for (Part part : parts) {
            if (!ProtectedXml.isXml(part)) {
                all.add(part);
                continue;
            }
            String id = HexFormat.of().toHexDigits(random.nextLong()) + "@mcptt.invalid";
            all.add(new Part(
                    part.type(),
                    part.body(),
                    headOf(part).with(CONTENT_ID, "<" + id + ">").headers()));
            addSignature(signatures.add(XMLDSIG, "Signature"), "cid:" + id, part.body(), keys);
        }
        all.add(new Part(TYPE, signatures.toDocument()));
        return all;
    }

    private static void addSignature(Element signature, String uri, Octets body, XmlKeys keys) {
        try {
            Element signed = signature.add("SignedInfo");
            signed.add("CanonicalizationMethod").set("Algorithm", CanonicalizationMethod.INCLUSIVE);
            signed.add("SignatureMethod").set("Algorithm", SignatureMethod.HMAC_SHA256);
            Element reference = signed.add("Reference").set("URI", uri);
            reference.add("DigestMethod").set("Algorithm", DigestMethod.SHA256);
            reference
                    .add("DigestValue")
                    .setText(Base64.getEncoder()
                            .encodeToString(MessageDigest.getInstance("SHA-256").digest(body.bytes())));
            Mac mac = Mac.getInstance(keys.integrity().getAlgorithm());
            mac.init(keys.integrity());
            signature
                    .add("SignatureValue")
                    .setText(Base64.getEncoder()
                            .encodeToString(mac.doFinal(signed.toString().getBytes(UTF_8))));
            signature.add("KeyInfo").add("KeyName").setText(keys.name());
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException("every Java runtime has HMAC-SHA-256", absent);
        }
    }

    /** Every signature has to hold, and every XML body has to have one of its own. */
    static void verify(Content message, List<XmlKeys> held) throws Untrusted {
        Map<String, Octets> unsigned = new HashMap<>();
        for (Part part : message.parts()) {
            if (!ProtectedXml.isXml(part) || part.type().equals(TYPE)) continue;
            String id = headOf(part).values(CONTENT_ID).findFirst().orElseThrow(Untrusted::signature);
            if (unsigned.put("cid:" + id.strip().replaceAll("^<|>$", ""), part.body()) != null)
                throw Untrusted.signature();
        }
        Octets document = message.body(TYPE).orElseThrow();
        // The project's reader goes first, for its limits of size and depth.
        if (XmlReader.read(document, NAMESPACE, "signatures").isEmpty()) throw Untrusted.signature();
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            NodeList signatures = parser.parse(new ByteArrayInputStream(document.bytes()))
                    .getElementsByTagNameNS(XMLDSIG, "Signature");
            for (int i = 0; i < signatures.getLength(); i++) verifyOne(signatures.item(i), unsigned, held);
        } catch (ParserConfigurationException
                | SAXException
                | IOException
                | MarshalException
                | XMLSignatureException
                | IllegalArgumentException unusable) {
            throw Untrusted.signature();
        }
        if (!unsigned.isEmpty()) throw Untrusted.signature();
    }

    /** Takes the body that it covers out of {@code unsigned}. Nothing else can be referred to, and nothing is transformed. */
    private static void verifyOne(Node node, Map<String, Octets> unsigned, List<XmlKeys> held)
            throws Untrusted, MarshalException, XMLSignatureException {
        Node name = ((org.w3c.dom.Element) node)
                .getElementsByTagNameNS(XMLDSIG, "KeyName")
                .item(0);
        XmlKeys keys = XmlKeys.named(name == null ? "" : name.getTextContent().strip(), held)
                .orElseThrow(Untrusted::signature);
        DOMValidateContext context = new DOMValidateContext(keys.integrity(), node);
        XMLSignature signature = XMLSignatureFactory.getInstance().unmarshalXMLSignature(context);
        SignedInfo signed = signature.getSignedInfo();
        Reference reference = signed.getReferences().get(0);
        Octets body = unsigned.remove(reference.getURI());
        if (body == null
                || signed.getReferences().size() != 1
                || !reference.getTransforms().isEmpty()
                || !reference.getDigestMethod().getAlgorithm().equals(DigestMethod.SHA256)
                || !signed.getSignatureMethod().getAlgorithm().equals(SignatureMethod.HMAC_SHA256)
                || !CANONICAL_FORMS.contains(signed.getCanonicalizationMethod().getAlgorithm()))
            throw Untrusted.signature();
        context.setURIDereferencer((uri, unused) -> new OctetStreamData(new ByteArrayInputStream(body.bytes())));
        if (!signature.validate(context)) throw Untrusted.signature();
    }

    private static Content headOf(Part part) {
        return new Content(part.headers(), List.of());
    }
}
