package io.talkaround.protocol.onnetwork.xmlsecurity;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;

/** Hides the elements and attributes that tell who calls whom, why, and from where (TS 33.180 9.3.4). */
final class Encryption {
    private static final String XMLENC = "http://www.w3.org/2001/04/xmlenc#";
    private static final String AES_GCM = "http://www.w3.org/2009/xmlenc11#aes128-gcm";
    private static final int IV_OCTETS = 12, TAG_OCTETS = 16;

    /** TS 24.379 4.8. */
    private static final Set<String> ELEMENTS = Set.of(
            "mcptt-access-token",
            "mcptt-request-uri",
            "mcptt-calling-user-id",
            "mcptt-called-party-id",
            "mcptt-calling-group-id",
            "mcptt-client-id",
            "originated-by",
            "associated-group-id",
            "emergency-ind",
            "alert-ind",
            "imminentperil-ind",
            "longitude",
            "latitude",
            "CurrentServingEcgi",
            "NeighbouringEcgi");

    /** By the name of their element. */
    private static final Map<String, String> ATTRIBUTES = Map.of(
            "entry",
            "uri",
            "presence",
            "entity",
            "user",
            "entity",
            "affiliation",
            "group",
            "functionalAlias",
            "functionalAliasID");

    /** Unverified: TS 23.003 may spell it otherwise, so any host is accepted. */
    private static final String HOST = "mc1-encryption.3gppnetwork.org";

    private static final String URI_MARK = ";alg=128-aes-gcm";
    private static final Pattern HIDDEN_URI =
            Pattern.compile("sip:([^;]++);iv=([^;]++);key-id=([^;]++)" + URI_MARK + "@.*");
    private static final Pattern PREFIX = Pattern.compile("<([\\w.-]++):");

    private Encryption() {}

    static Part encrypt(Part part, XmlKeys keys, RandomGenerator random) {
        Element root = read(part).orElseThrow(() -> new IllegalArgumentException("the own XML is malformed"));
        boolean exempt = isLocationConfiguration(root);
        for (Element element : root.all().toList()) {
            if (!exempt && ELEMENTS.contains(element.name())) encryptContent(element, keys, random);
            String attribute = ATTRIBUTES.getOrDefault(element.name(), "");
            element.attribute(attribute).ifPresent(uri -> element.set(attribute, encryptUri(uri, keys, random)));
        }
        return new Part(part.type(), root.toDocument(), part.headers());
    }

    /** 9.3.4.2. */
    private static void encryptContent(Element element, XmlKeys keys, RandomGenerator random) {
        String whole = element.toString();
        String content = whole.substring(whole.indexOf('>') + 1, whole.lastIndexOf('<'));
        byte[] iv = newIv(random);
        byte[] sealed = seal(content, iv, keys);
        element.set("type", "Encrypted").setText("").children().clear();
        Element data = element.add(XMLENC, "EncryptedData").set("Type", XMLENC + "Content");
        data.add("EncryptionMethod").set("Algorithm", AES_GCM);
        data.add(Signatures.XMLDSIG, "KeyInfo").add("KeyName").setText(keys.name());
        data.add("CipherData")
                .add("CipherValue")
                .setText(base64(ByteBuffer.allocate(iv.length + sealed.length)
                        .put(iv)
                        .put(sealed)
                        .array()));
    }

    /** 9.3.4.3. */
    private static String encryptUri(String uri, XmlKeys keys, RandomGenerator random) {
        byte[] iv = newIv(random);
        return "sip:" + base64(seal(uri, iv, keys)) + ";iv=" + base64(iv) + ";key-id=" + keys.name() + URI_MARK + "@"
                + HOST;
    }

    static boolean isUsedIn(Part part) {
        return read(part).stream()
                .flatMap(Element::all)
                .anyMatch(element ->
                        dataOf(element).isPresent() || hiddenUriOf(element).isPresent());
    }

    /** A body with nothing encrypted, or a malformed one, is left as it came, for its reader to judge. */
    static Part decrypt(Part part, boolean required, List<XmlKeys> held) throws Untrusted {
        Element root = read(part).orElse(null);
        if (root == null) return part;
        boolean changed = false;
        boolean exempt = isLocationConfiguration(root);
        for (Element element : root.all().toList()) {
            Optional<Element> data = dataOf(element);
            if (data.isPresent()) decryptContent(element, data.get(), held);
            else if (required && !exempt && ELEMENTS.contains(element.name())) throw Untrusted.encryption();

            String attribute = ATTRIBUTES.getOrDefault(element.name(), "");
            Optional<String> uri = hiddenUriOf(element);
            if (uri.isPresent()) element.set(attribute, decryptUri(uri.get(), held));
            else if (required && element.attribute(attribute).isPresent()) throw Untrusted.encryption();
            changed |= data.isPresent() || uri.isPresent();
        }
        return changed ? new Part(part.type(), root.toDocument(), part.headers()) : part;
    }

    /** It has elements of the same names as a report, but they ask for a value or bound an area, and locate nobody. */
    private static boolean isLocationConfiguration(Element root) {
        return root.name().equals("location-info")
                && root.children().size() == 1
                && root.child("Configuration")
                        .filter(found ->
                                found.all().noneMatch(inner -> inner.name().equals("CurrentCoordinate")))
                        .isPresent();
    }

    private static Optional<Element> dataOf(Element element) {
        return element.children().stream()
                .filter(child -> child.is(XMLENC, "EncryptedData"))
                .findFirst();
    }

    private static Optional<String> hiddenUriOf(Element element) {
        return element.attribute(ATTRIBUTES.getOrDefault(element.name(), "")).filter(uri -> uri.contains(URI_MARK));
    }

    private static void decryptContent(Element element, Element data, List<XmlKeys> held) throws Untrusted {
        String method = data.child("EncryptionMethod")
                .flatMap(found -> found.attribute("Algorithm"))
                .orElse(AES_GCM);
        byte[] value = octets(textOf(data, XMLENC, "CipherValue"));
        if (!method.equals(AES_GCM) || value.length < IV_OCTETS) throw Untrusted.encryption();
        String content = unseal(
                Arrays.copyOfRange(value, IV_OCTETS, value.length),
                Arrays.copyOf(value, IV_OCTETS),
                textOf(data, Signatures.XMLDSIG, "KeyName"),
                held);
        Element clear = parseContent(content, element.namespace());
        element.set("type", "Normal").setText(clear.text()).children().clear();
        element.children().addAll(clear.children());
    }

    /** The declarations of the document are gone by now. A prefix that the content leaves open means its parent's namespace. */
    private static Element parseContent(String content, String namespace) throws Untrusted {
        Element holder = new Element(namespace, "content");
        PREFIX.matcher(content).results().forEach(prefix -> holder.set("xmlns:" + prefix.group(1), namespace));
        String document = holder.toString().replace("</content>", content + "</content>");
        return XmlReader.read(Octets.of(document), namespace, "content").orElseThrow(Untrusted::encryption);
    }

    private static String decryptUri(String uri, List<XmlKeys> held) throws Untrusted {
        Matcher fields = HIDDEN_URI.matcher(uri);
        if (!fields.matches()) throw Untrusted.encryption();
        return unseal(octets(fields.group(1)), octets(fields.group(2)), fields.group(3), held);
    }

    private static byte[] seal(String clear, byte[] iv, XmlKeys keys) {
        try {
            return cipher(Cipher.ENCRYPT_MODE, keys, iv).doFinal(clear.getBytes(UTF_8));
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException("every Java runtime has AES-GCM", absent);
        }
    }

    private static String unseal(byte[] sealed, byte[] iv, String keyName, List<XmlKeys> held) throws Untrusted {
        XmlKeys keys = XmlKeys.named(keyName, held).orElseThrow(Untrusted::encryption);
        if (sealed.length < TAG_OCTETS) throw Untrusted.encryption();
        try {
            return new String(cipher(Cipher.DECRYPT_MODE, keys, iv).doFinal(sealed), UTF_8);
        } catch (GeneralSecurityException forged) {
            throw Untrusted.encryption();
        }
    }

    private static Cipher cipher(int mode, XmlKeys keys, byte[] iv) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, keys.confidentiality(), new GCMParameterSpec(Byte.SIZE * TAG_OCTETS, iv));
        return cipher;
    }

    private static byte[] newIv(RandomGenerator random) {
        byte[] iv = new byte[IV_OCTETS];
        random.nextBytes(iv);
        return iv;
    }

    private static Optional<Element> read(Part part) {
        try {
            return Optional.of(XmlReader.read(part.body()));
        } catch (XmlReader.Malformed unreadable) {
            return Optional.empty();
        }
    }

    private static String textOf(Element within, String namespace, String name) {
        return within.all(namespace, name).findFirst().map(Element::text).orElse("");
    }

    private static String base64(byte[] octets) {
        return Base64.getEncoder().encodeToString(octets);
    }

    private static byte[] octets(String base64) throws Untrusted {
        try {
            return Base64.getMimeDecoder().decode(base64);
        } catch (IllegalArgumentException malformed) {
            throw Untrusted.encryption();
        }
    }
}
