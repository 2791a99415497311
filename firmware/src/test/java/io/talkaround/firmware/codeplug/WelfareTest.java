package io.talkaround.firmware.codeplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.hal.motion.ManDown;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.config.PresenceRules;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WelfareTest {
    private static final String PLAIN =
            CodeplugReaderTest.PLAIN.substring(0, CodeplugReaderTest.PLAIN.indexOf("members"));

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

    private static InetSocketAddress at(String address, int port) {
        return new InetSocketAddress(IpLiteral.parse(address).orElseThrow(), port);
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

    @Test
    void safetyAndTheMapHaveTheirDefaultsAndCanBeSet() throws Exception {
        Duration off = Duration.ZERO, second = Duration.ofSeconds(1), usual = Duration.ofSeconds(30);
        assertThat(read("[safety];lone-worker = '20min'").safety())
                .isEqualTo(new SafetyRules(
                        Duration.ofMinutes(20),
                        usual,
                        off,
                        null,
                        new ManDown.Limits(60, usual, Duration.ofMinutes(2), true)));
        assertThat(
                        read("[safety];warn-for='1s';open-microphone='1s';man-down=true;tilt=45;tilt-for='OFF';still-for='1s';free-fall=false")
                                .safety())
                .isEqualTo(new SafetyRules(off, second, second, true, new ManDown.Limits(45, off, second, false)));
        assertThat(read("[cot];address = '239.2.3.1'").cot())
                .isEqualTo(new CotSettings(at("239.2.3.1", 6969), null, usual, true));
        assertThat(read("[cot];address = '::1';interface = 'lo';every = '1s';others = false")
                        .cot())
                .isEqualTo(new CotSettings(at("::1", 4242), "lo", second, false));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [presence];every = 30          | presence.every: 30 has no unit
            [presence];every = '0s'        | Use 100ms to 1h
            [presence];position = true     | "protected", "always" or "never"
            [safety];lone-worker = 'never' | safety.lone-worker: "never" is not a time
            [safety];[allow];alert = false | safety: needs the alert
            allow = {alert=false};[safety] | safety: needs the alert
            [cot]                          | cot.address: missing
            [cot];address = 'tak.example'  | is not an IP address
            [cot];address = '0.0.0.0'      | is not the address of one device
            """)
    void aSlipIsNamed(String tables, String error) {
        assertThatThrownBy(() -> read(tables)).hasMessageContaining(error);
    }
}
