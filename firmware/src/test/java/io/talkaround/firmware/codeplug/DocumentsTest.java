package io.talkaround.firmware.codeplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.onnetwork.documents.Document;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Documents over a codeplug, and {@code codeplug import}. */
class DocumentsTest {
    private static final String PROFILE = """
            <mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy">
              <Common><MCPTTUserID><uri-entry>sip:ann@example.org</uri-entry></MCPTTUserID>
                <MCPTT-group-call><Priority>7</Priority></MCPTT-group-call></Common>
              <OnNetwork><MCPTTGroupInfo>
                <entry><uri-entry>sip:fire@example.org</uri-entry></entry>
                <entry><uri-entry>sip:rescue@example.org</uri-entry><display-name>Rettung Süd</display-name></entry>
              </MCPTTGroupInfo></OnNetwork>
              <cp:ruleset><cp:rule id="a"><cp:actions>
                <allow-private-call>true</allow-private-call>
                <allow-private-call-media-protection>false</allow-private-call-media-protection>
                <anyExt><allow-activate-emergency-alert>1</allow-activate-emergency-alert></anyExt>
              </cp:actions></cp:rule></cp:ruleset>
            </mcptt-user-profile>
            """;
    private static final String GROUP = """
            <group xmlns="urn:oma:xml:poc:list-service" xmlns:g="urn:3gpp:ns:mcpttGroupInfo:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy">
              <list-service uri="sip:fire@example.org">
                <list><entry uri="sip:ann@example.org"/><entry uri="sip:bob@example.org"><g:user-priority>9</g:user-priority></entry></list>
                <g:protect-media>false</g:protect-media>
                <g:off-network-IP-multicast-address>239.1.2.3</g:off-network-IP-multicast-address>
                <cp:ruleset>
                  <cp:rule id="all"><cp:actions><g:allow-MCPTT-emergency-alert>true</g:allow-MCPTT-emergency-alert></cp:actions></cp:rule>
                  <cp:rule id="chief"><cp:conditions><cp:identity><cp:one id="sip:bob@example.org"/></cp:identity></cp:conditions>
                    <cp:actions><g:allow-imminent-peril-call>true</g:allow-imminent-peril-call></cp:actions></cp:rule>
                </cp:ruleset>
              </list-service>
            </group>
            """;
    private static final String SERVICE = """
            <service-configuration-info xmlns="urn:3gpp:ns:mcpttServiceConfig:1.0"><service-configuration-params><on-network>
              <emergency-resource-priority><resource-priority-namespace>mcpttq</resource-priority-namespace>
                <resource-priority-priority>15</resource-priority-priority></emergency-resource-priority>
              <normal-resource-priority><resource-priority-namespace>mcpttp</resource-priority-namespace>
                <resource-priority-priority>2&#13;&#10;Via: x</resource-priority-priority></normal-resource-priority>
            </on-network></service-configuration-params></service-configuration-info>
            """;
    private static final String CODEPLUG = """
            format = 1
            user.id = "sip:ann@example.org"
            direct.interface = "lo"
            allow.private-call = false
            private.protection = "%1$s"
            group = [
              { name = "fire", id = "sip:fire@example.org", multicast = "239.9.9.1", speech-port = 4000, floor-port = 4002, protection = "%1$s" },
              { name = "police", id = "sip:police@example.org", multicast = "239.9.9.2", speech-port = 4000, floor-port = 4002 },
            ]
            [network]
            server = "sip.example.org"
            psi = "sip:mcptt@example.org"
            """;

    private static Codeplug read(String toml) throws Exception {
        Path file = Files.createTempFile("codeplug", ".toml");
        try {
            return CodeplugReader.read(Files.writeString(file, toml));
        } finally {
            Files.delete(file);
        }
    }

    private static Overlay overlay(String protection, String... documents) throws Exception {
        List<Document> read = new ArrayList<>();
        for (String xml : documents) read.add(Document.read(Octets.of(xml)));
        return new Overlay(read(CODEPLUG.formatted(protection)), read);
    }

    @Test
    void aRightNeedsBothAndTheDocumentsDecideMembershipAndPriorities() throws Exception {
        Overlay overlay = overlay("none", PROFILE, GROUP, SERVICE);
        Profile profile = overlay.result().profile();
        assertThat(profile.user().permissions()).containsExactlyInAnyOrder(Permission.ALERT, Permission.BROADCAST);
        assertThat(profile.user().priority()).isEqualTo(7);
        assertThat(profile.groups()).extracting(Group::name).containsExactly("fire", "Rettung Süd");
        Group fire = profile.groups().get(0);
        assertThat(fire.permissions()).containsExactlyInAnyOrder(Permission.ALERT, Permission.BROADCAST);
        assertThat(fire.members()).containsExactly(new Member(McpttId.of("sip:bob@example.org"), 9, null));
        assertThat(overlay.result().network().service().resourcePriorities())
                .containsEntry(CallType.EMERGENCY, "mcpttq.15")
                .containsEntry(CallType.BASIC, "mcpttp.1");
        assertThat(overlay.notes())
                .singleElement()
                .asString()
                .contains("is not a priority")
                .doesNotContain("\n");
        assertThat(overlay("none", GROUP.replace("sip:ann", "sip:eve"))
                        .result()
                        .profile()
                        .groups())
                .extracting(Group::name)
                .containsExactly("police");
    }

    @ParameterizedTest
    @CsvSource({"none, false, false", "none, true, true", "none, garbled, true", "srtp, false, true"})
    void protectionNeedsEither(String codeplug, String document, boolean expected) throws Exception {
        Profile profile = overlay(
                        codeplug,
                        PROFILE.replace(">false<", ">" + document + "<"),
                        GROUP.replace(">false<", ">" + document + "<"))
                .result()
                .profile();
        assertThat(profile.groups().get(0).srtp()).isEqualTo(expected);
        assertThat(profile.privateCalls().srtp()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "prearranged, false, false, CHAT",
        "chat, true, false, PREARRANGED",
        "chat, unsaid, unsaid, CHAT",
        "chat, false, true, PRECONFIGURED",
        "preconfigured, true, false, PRECONFIGURED"
    })
    void theDocumentSaysWhatKindOfGroupItIsButLiftsNoBar(
            String codeplug, String invites, String preconfigured, GroupType expected) throws Exception {
        String kind =
                "<g:on-network-invite-members>%s</g:on-network-invite-members><g:preconfigured-group-use-only>%s</g:preconfigured-group-use-only>"
                        .formatted(invites, preconfigured);
        Codeplug own = read(
                CODEPLUG.formatted("none").replace("name = \"fire\",", "name = 'fire', type = '" + codeplug + "',"));
        Codeplug result = new Overlay(
                        own, List.of(Document.read(Octets.of(GROUP.replace("</list>", "</list>" + kind)))))
                .result();
        assertThat(read(CodeplugWriter.toToml(result)).profile().groups().get(0).type())
                .isEqualTo(expected);
        Codeplug unsaid = new Overlay(own, List.of(Document.read(Octets.of(GROUP)))).result();
        assertThat(Overlay.differsOnlyInRights(result, unsaid))
                .as("needs no restart")
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({", true, true", ", unsaid, false", "true, unsaid, false", "false, true, false"})
    void aTalkerIsLocatedIfTheProfileAllowsItAndTheCodeplugDoesNotForbidIt(
            Boolean codeplug, String allowed, boolean expected) throws Exception {
        Codeplug own =
                read(CODEPLUG.formatted("none") + (codeplug == null ? "" : "location-when-talking = " + codeplug));
        String right = "<allow-location-info-when-talking>" + allowed + "</allow-location-info-when-talking>";
        Codeplug result = new Overlay(
                        own, List.of(Document.read(Octets.of(PROFILE.replace("<anyExt>", "<anyExt>" + right)))))
                .result();
        assertThat(result.network().service().consent().locatesTalker()).isEqualTo(expected);
        assertThat(Overlay.differsOnlyInRights(
                        result, new Overlay(own, List.of(Document.read(Octets.of(PROFILE)))).result()))
                .isTrue();
    }

    @Test
    void aUserWhoForbidsLocationReportsIsNotLocatedByTheProfile() throws Exception {
        Codeplug own = read(CODEPLUG.formatted("none") + "location-reports = false");
        String right = "<anyExt><allow-location-info-when-talking>true</allow-location-info-when-talking>";
        Overlay overlay = new Overlay(own, List.of(Document.read(Octets.of(PROFILE.replace("<anyExt>", right)))));
        assertThat(overlay.result().network().service().consent().locatesTalker())
                .isFalse();
    }

    @Property(tries = 150, seed = "6")
    void whateverAValueSaysTheResultIsAValidCodeplug(@ForAll int which, @ForAll String value) throws Exception {
        Element root = XmlReader.read(Octets.of(List.of(PROFILE, GROUP, SERVICE).get(Math.floorMod(which, 3))));
        List<Element> leaves =
                root.all().filter(element -> !element.text().isEmpty()).toList();
        leaves.get(Math.floorMod(which / 3, leaves.size()))
                .setText(value.replaceAll("[\\p{Cs}\\x00-\\x1F\\x{FFFD}-\\x{FFFF}]", ""));
        Profile profile = overlay("none", root.toString()).result().profile();
        assertThat(read(CodeplugWriter.toToml(read(CODEPLUG.formatted("none")).with(profile, null)))
                        .profile())
                .isEqualTo(profile);
    }

    @Test
    void noServerIsReachedInClearAndAShownTableHidesItsPassword() throws Exception {
        String toml = CODEPLUG.formatted("none")
                + "[network.provisioning]\nlogin-url = 'https://a.example/login'\ntoken-url = 'https://a.example/token'\nuser = 'ann'\npassword = 'ladder'\nkms = 'https://a.example'\n";
        String shown = CodeplugWriter.toToml(read(toml));
        assertThat(shown).doesNotContain("ladder");
        assertThat(read(shown.replace("user = \"ann\"", "user = 'ann'\npassword = 'ladder'")))
                .isEqualTo(read(toml));
        assertThatThrownBy(() -> read(toml.replace("kms = 'https", "kms = 'http")))
                .hasMessageContaining("is not an HTTPS URL");
    }

    @Test
    void importWritesAValidCodeplug(@TempDir Path folder) throws Exception {
        String toml = CodeplugCommandTest.codeplug(
                        "import",
                        Files.writeString(folder.resolve("p.xml"), PROFILE, StandardCharsets.UTF_16),
                        Files.writeString(folder.resolve("g.xml"), GROUP),
                        Files.writeString(folder.resolve("s.xml"), SERVICE))
                .out();
        assertThat(read(toml).profile().groups()).extracting(Group::srtp).containsExactly(false, true);
        assertThat(toml)
                .contains(
                        "multicast = \"239.1.2.3\"",
                        "# resource-priority.emergency = \"mcpttq.15\"",
                        "The group document of sip:rescue@example.org");
        assertThat(CodeplugCommandTest.codeplug(
                                "import", Files.writeString(folder.resolve("cut.xml"), GROUP.substring(0, 300)))
                        .err())
                .contains("cut.xml is not well-formed XML at line");
    }

    @Test
    void aLegacyCodePageIsRefusedAndNotMisread() {
        assertThatThrownBy(() -> Document.read(Octets.of(PROFILE.getBytes(StandardCharsets.ISO_8859_1))))
                .hasMessageContaining("UTF-8");
    }

    @Test
    @Tag("shared")
    void theSamplesOfMcopAreRead() throws Exception {
        Path samples = Path.of(System.getenv("TALKAROUND_SHARED"), "samples");
        String toml = CodeplugCommandTest.codeplug(
                        "import", samples.resolve("mcop-ue-init-config.xml"), samples.resolve("mcop-user-profile.xml"))
                .out();
        Profile profile = read(toml).profile();
        assertThat(profile.user().id()).hasToString("sip:police_chief@organization.org");
        assertThat(profile.user().permissions()).containsExactly(Permission.BROADCAST);
        assertThat(profile.groups()).extracting(Group::name).containsExactly("Police Heads");
        assertThat(profile.timing()).isEqualTo(Timing.DEFAULTS);
        assertThat(toml).contains("T100 = 0", "is not an HTTPS URL", "is not a SIP URI", "gives no right");
    }
}
