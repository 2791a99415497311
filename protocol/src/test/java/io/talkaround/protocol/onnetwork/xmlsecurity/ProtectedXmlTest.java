package io.talkaround.protocol.onnetwork.xmlsecurity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.Presence;
import io.talkaround.protocol.onnetwork.body.ResourceList;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** xmlsec1 reads what is protected here, and protects what is read here. */
class ProtectedXmlTest {
    private static final XmlProtection BOTH = new XmlProtection(true, true);
    private static final XmlProtection HIDDEN = new XmlProtection(true, false);
    private static final XmlProtection SIGNED = new XmlProtection(false, true);
    private static final String ANN = "sip:ann@example.org", FIRE = "sip:fire&rescue@example.org";

    private static final Content PLAIN = Content.NONE
            .with(new Part(Part.SDP, Octets.of("v=0\r\n")))
            .with(new McpttInfo()
                    .set(McpttInfo.Parameter.ACCESS_TOKEN, "<a token>")
                    .set(McpttInfo.Parameter.REQUEST_URI, FIRE)
                    .set(McpttInfo.Parameter.EMERGENCY, true)
                    .toPart())
            .with(Presence.wanting(McpttId.of(ANN), "client", List.of(FIRE), "1"))
            .with(ResourceList.of(List.of(ANN)))
            .with(LocationReport.ofEmergencyAt(new Position(45, 90)));

    private final RandomGenerator random = new SplittableRandom(6);
    private final XmlKeys keys = XmlKeys.of(TrafficKey.create(Purpose.CSK, random), ANN);

    @TempDir
    Path folder;

    private Content protect(XmlProtection how) {
        return ProtectedXml.protect(PLAIN, how, keys, random);
    }

    private static List<String> bodies(Content message) {
        return message.parts().stream().map(part -> part.body().text()).toList();
    }

    @Test
    void nothingSensitiveShowsAndAllComesBack() throws Untrusted {
        Content sent = protect(BOTH);
        assertThat(String.join("", bodies(sent))).doesNotContain("example.org", "a token", ">true<", "threebytes");
        assertThat(ProtectedXml.claimedBy(sent)).isEqualTo(BOTH);
        assertThat(bodies(ProtectedXml.open(sent, BOTH, List.of(keys)))).isEqualTo(bodies(PLAIN));
    }

    @Test
    void whatIsRequiredHasToBeThere() {
        assertRefused(PLAIN, SIGNED, "139");
        assertRefused(PLAIN, HIDDEN, "140");
        assertRefused(protect(HIDDEN), BOTH, "139");
        assertRefused(protect(SIGNED), BOTH, "140");
    }

    @Test
    void anotherKeyOfTheSameNameIsRefusedEvenWhereNothingIsRequired() {
        XmlKeys other = XmlKeys.of(TrafficKey.create(Purpose.CSK, random), ANN);
        XmlKeys forged = new XmlKeys(keys.name(), other.confidentiality(), other.integrity());
        assertRefused(ProtectedXml.protect(PLAIN, SIGNED, forged, random), XmlProtection.NONE, "139");
        assertRefused(ProtectedXml.protect(PLAIN, HIDDEN, forged, random), XmlProtection.NONE, "140");
    }

    @Test
    void aBodyCannotBeAddedOrTakenAway() {
        Content signed = protect(SIGNED);
        assertRefused(signed.with(PLAIN.parts().get(1)), SIGNED, "139");
        assertRefused(signed.with(signed.parts().get(1)), SIGNED, "139");
        assertRefused(new Content(List.of(), signed.parts().subList(2, 6)), SIGNED, "139");
    }

    @Property(tries = 300, seed = "6")
    void aChangedOctetIsRefusedOrChangesNothing(
            @ForAll @IntRange(min = 1, max = 5) int part,
            @ForAll @IntRange(max = 9999) int at,
            @ForAll byte value,
            @ForAll boolean signed) {
        XmlProtection how = signed ? BOTH : HIDDEN;
        List<Part> parts = new ArrayList<>(protect(how).parts());
        int which = Math.min(part, parts.size() - 1);
        Part old = parts.get(which);
        byte[] body = old.body().bytes();
        body[at % body.length] = value;
        parts.set(which, new Part(old.type(), Octets.of(body), old.headers()));
        try {
            Content opened = ProtectedXml.open(new Content(List.of(), parts), how, List.of(keys));
            if (signed) assertThat(bodies(opened)).isEqualTo(bodies(PLAIN));
        } catch (Untrusted refused) {
            assertThat(refused.reply().hasWarning(signed ? 139 : 140)).isTrue();
        }
    }

    @Test
    void xmlsecVerifiesAndDecrypts() throws Exception {
        Content sent = ProtectedXml.protect(Content.NONE.with(PLAIN.parts().get(1)), BOTH, keys, random);
        Part info = sent.parts().get(0);
        Files.write(folder.resolve("info.xml"), info.body().bytes());
        String id = info.headers().get(0).value().replaceAll("[<>]", "");
        xmlsec(sent.parts().get(1).body().text(), "--verify", "--url-map:cid:" + id, "info.xml");
        assertThat(xmlsec(info.body().text(), "--decrypt")).contains("<mcpttString>&lt;a token&gt;</mcpttString>");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"http://www.w3.org/2001/10/xml-exc-c14n#", "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"})
    void whatXmlsecEncryptsAndSignsIsOpened(String canonicalForm) throws Exception {
        Files.writeString(folder.resolve("clear.xml"), """
                <m:mcpttinfo xmlns:m="urn:3gpp:ns:mcpttInfo:1.0"><m:mcptt-Params>
                  <m:mcptt-calling-user-id type="Encrypted"> <m:mcpttURI>sip:bob@example.org</m:mcpttURI> </m:mcptt-calling-user-id>
                </m:mcptt-Params></m:mcpttinfo>""");
        String info = xmlsec(
                """
                <EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#" Type="http://www.w3.org/2001/04/xmlenc#Content">
                  <EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#aes128-gcm"/>
                  <KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><KeyName>%s</KeyName></KeyInfo>
                  <CipherData><CipherValue/></CipherData>
                </EncryptedData>""".formatted(keys.name()),
                "--encrypt",
                "--xml-data",
                "clear.xml",
                "--node-name",
                McpttInfo.NAMESPACE + ":mcptt-calling-user-id");
        assertThat(info).doesNotContain("bob");
        Files.writeString(folder.resolve("info.xml"), info);
        String signatures = xmlsec(
                """
                <signatures xmlns="urn:3gpp:ns:mcpttSignedDoc:1.0" xmlns:d="http://www.w3.org/2000/09/xmldsig#">
                  <d:Signature><d:SignedInfo>
                    <d:CanonicalizationMethod Algorithm="%s"/>
                    <d:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#hmac-sha256"/>
                    <d:Reference URI="cid:one@example.org">
                      <d:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><d:DigestValue/>
                    </d:Reference>
                  </d:SignedInfo><d:SignatureValue/><d:KeyInfo><d:KeyName>%s</d:KeyName></d:KeyInfo></d:Signature>
                </signatures>""".formatted(canonicalForm, keys.name()), "--sign", "--url-map:cid:one@example.org", "info.xml");

        Content message = Content.NONE
                .with(new Part(McpttInfo.TYPE, Octets.of(info), List.of(new Header("Content-ID", "<one@example.org>"))))
                .with(new Part("application/vnd.3gpp.mcptt-signed+xml", Octets.of(signatures)));
        assertThat(McpttInfo.of(ProtectedXml.open(message, BOTH, List.of(keys)))
                        .orElseThrow()
                        .text(McpttInfo.Parameter.CALLING_USER))
                .contains("sip:bob@example.org");
    }

    private String xmlsec(String document, String... options) throws Exception {
        Files.writeString(folder.resolve("in.xml"), document);
        Files.write(folder.resolve("hmac"), keys.integrity().getEncoded());
        Files.write(folder.resolve("aes"), keys.confidentiality().getEncoded());
        List<String> command = new ArrayList<>(List.of("xmlsec1"));
        command.addAll(List.of(options));
        command.addAll(List.of("--hmackey:" + keys.name(), "hmac", "--aeskey:" + keys.name(), "aes", "in.xml"));
        Process tool = new ProcessBuilder(command).directory(folder.toFile()).start();
        String out = new String(tool.getInputStream().readAllBytes(), UTF_8);
        assertThat(tool.waitFor())
                .as(new String(tool.getErrorStream().readAllBytes(), UTF_8))
                .isZero();
        return out;
    }

    private void assertRefused(Content message, XmlProtection required, String warning) {
        assertThatThrownBy(() -> ProtectedXml.open(message, required, List.of(keys)))
                .isInstanceOf(Untrusted.class)
                .hasMessageStartingWith(warning);
    }
}
