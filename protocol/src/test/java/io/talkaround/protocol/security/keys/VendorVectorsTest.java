package io.talkaround.protocol.security.keys;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.Octets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other vendors' published data. */
@Tag("shared")
class VendorVectorsTest {
    private static final Path FOLDER = Path.of(System.getenv().getOrDefault("TALKAROUND_SHARED", ""));

    private record Section(Map<String, String> values) {
        String text(String name) {
            return requireNonNull(values.get(name), name);
        }

        long number(String name) {
            return Long.parseLong(text(name));
        }

        int id(String name) {
            return HexFormat.fromHexDigits(text(name));
        }

        byte[] bytes(String name) {
            return HexFormat.of().parseHex(text(name));
        }

        Octets octets(String name) {
            return Octets.of(bytes(name));
        }
    }

    private static Map<String, Section> read(String file) throws IOException {
        Map<String, Section> sections = new LinkedHashMap<>();
        Map<String, String> values = new HashMap<>();
        for (String line : Files.readAllLines(FOLDER.resolve("vectors/" + file + ".txt"))) {
            if (line.startsWith("[")) {
                values = new HashMap<>();
                sections.put(line.substring(1, line.length() - 1), new Section(values));
            } else if (line.contains(" = ")) {
                values.put(line.split(" = ", 2)[0], line.split(" = ", 2)[1]);
            }
        }
        return sections;
    }

    private static HeldKeys keysOf(Map<String, Section> file) {
        Section kms = file.get("kms");
        Domain domain = new Domain(
                kms.text("kms_uri"),
                kms.number("key_period"),
                kms.number("key_period_offset"),
                kms.octets("Z"),
                kms.octets("KPAK"),
                0,
                0,
                false);
        return HeldKeys.NONE.with(
                domain,
                file.values().stream()
                        .filter(user -> user.values().containsKey("RSK"))
                        .map(user -> new IdentityKeys(
                                user.text("uri"),
                                kms.number("key_period_no"),
                                user.octets("RSK"),
                                user.octets("SSK"),
                                user.octets("PVT")))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            streamwide, gmk,        GMK, 1, GOOD,     0,          0,          0
            streamwide, csk,        CSK, 1, GOOD,     0,          0,          0
            streamwide, pck,        PCK, 1, GOOD,     0,          0,          0
            streamwide, gmk-legacy, GMK, 1, UNSTATED, 0,          0,          0
            alea,       gmk,        GMK, 1, UNSTATED, 0x68d7eafa, 0xffffffff, 1
            alea,       csk,        CSK, 0, UNSTATED, 0,          0,          0
            """)
    void messagesOpen(
            String vendor,
            String name,
            Purpose purpose,
            int rocEvery,
            TrafficKey.Status status,
            long activation,
            long expiry,
            int groups)
            throws Exception {
        Map<String, Section> file = read("imessage-" + vendor);
        Section given = file.get("message-" + name);
        IMessage message = IMessage.parse(Octets.of(Base64.getDecoder().decode(given.text("i_message_base64"))));
        IMessage.Opened opened = message.open(keysOf(file), given.text("responder"), given.text("initiator"), purpose);

        assertThat(message.utcSeconds()).isEqualTo(given.number("calc_ntp_seconds") - 2_208_988_800L);
        assertThat(opened.key())
                .isEqualTo(new TrafficKey(
                        given.id("key_id"),
                        given.octets("key"),
                        given.octets("rand"),
                        activation,
                        expiry,
                        rocEvery,
                        status));
        assertThat(opened.groups())
                .hasSize(groups)
                .allSatisfy(group -> assertThat(given.text("calc_key_parameters_clear"))
                        .endsWith(Octets.of(group.toString()).toString()));

        // SAKKE is deterministic, so our message to the same responder must hold the very same R and H.
        Payloads theirs = new Payloads(Base64.getDecoder().decode(given.text("i_message_base64")));
        Payloads ours = new Payloads(IMessage.create(
                        keysOf(file),
                        given.text("initiator"),
                        given.text("responder"),
                        opened.key(),
                        opened.groups(),
                        IMessage.Identities.HIDDEN,
                        message.utcSeconds(),
                        new SplittableRandom(1))
                .bytes());
        assertThat(ours.encapsulated).isEqualTo(theirs.encapsulated);
        assertThat(ours.csbId).isEqualTo(given.id("csb_id"));
        assertThat(ours.identities).usingRecursiveComparison().isEqualTo(theirs.identities);
    }

    @ParameterizedTest
    @CsvSource({"streamwide, 4", "alea, 3"})
    void keySetsAreValid(String vendor, int count) throws Exception {
        HeldKeys keys = keysOf(read("imessage-" + vendor));
        KeyCheck.certificate(keys.domain());
        assertThat(keys.identities()).hasSize(count);
        for (IdentityKeys set : keys.identities())
            assertThat(KeyCheck.keySet(keys.domain(), set)).isEqualTo(keys.domain());
    }

    @Test
    void uids() throws IOException {
        assertThat(read("ts33180-uid").values())
                .hasSize(7)
                .allSatisfy(given -> assertThat(Derivations.uid(
                                given.text("uri"),
                                given.text("kms_uri"),
                                given.number("key_period"),
                                given.number("key_period_offset"),
                                given.number("key_period_no")))
                        .isEqualTo(given.octets("uid")));
    }

    @Test
    void srtpMasterKeys() throws IOException {
        assertThat(read("ts33180-key-derivation").values()).hasSize(5).allSatisfy(given -> {
            boolean group = given.values().containsKey("gmk");
            TrafficKey key = new TrafficKey(
                    given.id(group ? "gmk_id" : "csb_id"),
                    given.octets(group ? "gmk" : "tgk"),
                    given.octets("rand"),
                    0,
                    0);
            int csbId = group ? Derivations.gukId(key, given.text("user")) : key.id();
            assertThat(csbId).isEqualTo(given.id(group ? "guk_id" : "csb_id"));
            assertThat(Derivations.srtpMasterKey(key, (int) given.number("cs_id"), csbId))
                    .isEqualTo(given.bytes("master_key"));
            assertThat(Derivations.srtpMasterSalt(key, (int) given.number("cs_id"), csbId))
                    .isEqualTo(given.bytes("master_salt"));
        });
    }

    @Test
    void theKmsSamplesAreReadAndTheirKeySetIsRejected() throws Exception {
        Domain domain = KmsXml.readCertificate(
                Octets.of(Files.readAllBytes(FOLDER.resolve("samples/streamwide-kms-init-response.xml"))));
        List<IdentityKeys> sets = KmsXml.readKeySets(
                Octets.of(Files.readAllBytes(FOLDER.resolve("samples/streamwide-kms-keyprov-response.xml"))), domain);
        KeyCheck.certificate(domain);
        assertThat(domain.kmsUri()).isEqualTo("localhost:8080");
        assertThat(sets).singleElement().hasToString("identity keys of alice@org.com for period 625");
        assertThatThrownBy(() -> KeyCheck.keySet(domain, sets.get(0))).hasMessageContaining("were not issued under");
    }
}
