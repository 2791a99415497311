package io.talkaround.firmware.codeplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.cli.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatewayTableTest {
    private static final String RADIO = """
            format = 1
            [user]
            id = "sip:ann@example.org"
            [direct]
            interface = "lo"
            [[group]]
            name = "Fire"
            id = "sip:fire@example.org"
            multicast = "239.255.10.1"
            speech-port = 40000
            floor-port = 40002
            [gateway]
            """;
    private static final String NETWORK = "\n[network]\nserver = 'sip.example.org'\npsi = 'sip:mcptt@example.org'\n";

    @TempDir
    Path folder;

    private Codeplug read(String text) throws Exception {
        return CodeplugReader.read(Files.writeString(folder.resolve("radio.toml"), text));
    }

    @Test
    void aGroupIsNamedInAnyLetterCaseAndShownAgain() throws Exception {
        Codeplug codeplug = read(RADIO + "groups = ['fire', ' FIRE']" + NETWORK);

        assertThat(codeplug.gatewayGroups()).isEqualTo(codeplug.profile().groups());
        assertThat(read(CodeplugWriter.toToml(codeplug)).gateway()).containsExactly("Fire");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            groups = ['fier'] | auto    | 13: gateway.groups: "fier" is not the name of a [[group]]
            groups = []       | auto    | 13: gateway.groups: names no group
            groups = 'fire'   | auto    | 13: gateway.groups: found "fire", but it has to be a list
            groups = [1]      | auto    | 13: gateway.groups: found 1
            `# none`          | auto    | 12: gateway.groups:
            groups = ['fire'] |         | 12: gateway: needs a server
            groups = ['fire'] | network | 12: gateway: needs both ways
            groups = ['fire'] | direct  | 12: gateway: needs both ways
            """)
    void aMistakeIsRefusedByLine(String line, String mode, String message) {
        assertThatThrownBy(() -> read(RADIO + line + (mode == null ? "" : NETWORK + "mode = '" + mode + "'")))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("radio.toml:" + message)
                .hasMessageNotContaining("\n");
    }
}
