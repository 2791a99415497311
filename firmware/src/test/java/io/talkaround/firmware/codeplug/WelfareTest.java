package io.talkaround.firmware.codeplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.config.PresenceRules;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WelfareTest {
    private static final String PLAIN = """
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
            """;

    @TempDir
    Path folder;

    /** Also checks that {@code codeplug show} loses nothing. */
    private Welfare read(String tables) throws Exception {
        Path file = folder.resolve("a.toml");
        Codeplug codeplug = CodeplugReader.read(Files.writeString(file, PLAIN + tables.replace(';', '\n')));
        assertThat(CodeplugReader.read(Files.writeString(file, CodeplugWriter.toToml(codeplug))))
                .isEqualTo(codeplug);
        return codeplug.welfare();
    }

    @Test
    void presenceIsOffUnlessGiven() throws Exception {
        assertThat(read("")).isEqualTo(Welfare.NONE);
        assertThat(read("[presence]").presence())
                .isEqualTo(new PresenceRules(Duration.ofSeconds(30), true, PresenceRules.Sharing.PROTECTED));
        assertThat(read("[Presence];every = '2s';battery = false;position = 'Never'")
                        .presence())
                .isEqualTo(new PresenceRules(Duration.ofSeconds(2), false, PresenceRules.Sharing.NEVER));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [presence];every = 30          | presence.every: 30 has no unit
            [presence];every = '0s'        | Use 100ms to 1h
            [presence];position = true     | "protected", "always" or "never"
            """)
    void aSlipIsNamed(String tables, String error) {
        assertThatThrownBy(() -> read(tables)).hasMessageContaining(error);
    }
}
