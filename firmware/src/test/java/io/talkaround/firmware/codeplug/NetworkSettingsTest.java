package io.talkaround.firmware.codeplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Transport;
import io.talkaround.protocol.config.SipAccount;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkSettingsTest {
    private static final String CODEPLUG = """
            format = 1
            [user]
            id = "sip:ann@example.org"
            [direct]
            interface = "lo"
            [[group]]
            name = "fire"
            id = "sip:fire@example.org"
            multicast = "239.255.10.1"
            speech-port = 40000
            floor-port = 40002
            [network]
            server = "sip.example.org"
            psi = "sip:mcptt@example.org"
            """;

    @TempDir
    Path folder;

    private Codeplug read(String text) throws Exception {
        return CodeplugReader.read(Files.writeString(folder.resolve("a.toml"), text));
    }

    @Test
    void theDefaultsAreThoseOfTheManual() throws Exception {
        NetworkSettings settings = read(CODEPLUG).network();
        assertThat(settings.account())
                .isEqualTo(new SipAccount(
                        "sip.example.org",
                        5060,
                        Transport.TCP,
                        "sip:ann@example.org",
                        "example.org",
                        "ann",
                        null,
                        null,
                        0,
                        null,
                        Duration.ofSeconds(15),
                        Duration.ofSeconds(5)));
        assertThat(settings.service().stableFor()).hasSeconds(10);
        assertThat(read(CODEPLUG + "transport = 'tls'").network().account().port())
                .isEqualTo(5061);
        assertThat(read(CODEPLUG + "mode = 'direct'").network().used()).isFalse();
        assertThat(read(CODEPLUG + "mode = 'network'").network().service().pinned())
                .isTrue();
    }

    @Test
    void whatIsShownReadsBackTheSame() throws Exception {
        Files.writeString(folder.resolve("ca.pem"), "");
        Codeplug given = read(CODEPLUG.replace("sip.example.org", "[2001:db8::1]:5070") + """
                mode = "network"
                transport = "tls"
                ca-file = "ca.pem"
                identity = "sip:+4930123@ims.example.org"
                address = "2001:db8::7"
                port = 5080
                keep-alive = "500ms"
                stable-for = "0s"
                location-reports = false
                location-when-talking = true
                fixed-position = "-0.0001, +179.5"
                affiliation-requests = "ask"
                queueing = false
                resource-priority = { emergency = "MCPTTQ.15" }
                """);
        assertThat(given.network().service().resourcePriority(CallType.EMERGENCY))
                .isEqualTo("mcpttq.15");
        assertThat(read(CodeplugWriter.toToml(given)).network()).isEqualTo(given.network());
    }

    @Test
    void thePasswordIsNeverShown() throws Exception {
        Codeplug given = read(CODEPLUG + "password = 'swordfish'");
        assertThat(given.network().account().password()).isEqualTo("swordfish");
        assertThat(CodeplugWriter.toToml(given) + given).doesNotContain("swordfish");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "password = 739184",
                "password = ['739184']",
                "pasword = '739184'",
                "password = x739184",
                "password = \"739184"
            })
    void norIsItInAnError(String line) {
        assertThatThrownBy(() -> read(CODEPLUG + line))
                .isInstanceOf(Failure.class)
                .message()
                .contains("a.toml:15")
                .doesNotContain("739184");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "server = 'x:0'",
                "server = 'sip:x.org'",
                "psi = 'mcptt'",
                "psi = \"sip:a@x\\r\\nTo: b\"",
                "mode = 'both'",
                "fixed-position = '91, 0'",
                "fixed-position = '48,85 2,29'",
                "affiliation-requests = 'maybe'",
                "transport = 'sctp'",
                "identity = 'tel:1'",
                "username = \"a\\nb\"",
                "port = 65536",
                "keep-alive = '1ms'",
                "answer-within = '33s'",
                "address = '239.1.1.1'",
                "resource-priority.basic = 'mcpttp.16'"
            })
    void aBadValueIsNamed(String line) {
        String key = line.substring(0, line.indexOf(' '));
        assertThatThrownBy(() -> read(CODEPLUG.replaceAll("(?m)^" + key + " = .*\n", "") + line))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("network." + key);
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "psi"})
    void aMissingKeyIsNamed(String key) {
        assertThatThrownBy(() -> read(CODEPLUG.replaceAll("(?m)^" + key + " = .*\n", "")))
                .isInstanceOf(Failure.class)
                .hasMessageContaining(key + " = ");
    }
}
