package io.talkaround.hil.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.cli.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RigFileTest {
    @TempDir
    Path directory;

    @Test
    void readsTheSshExample() throws Exception {
        Rig rig = RigFile.read(Path.of(System.getProperty("talkaround.checkout"), "hil-tests/rigs/ssh.toml"));

        assertThat(rig.tolerance()).isEqualTo(Duration.ofMillis(250));
        assertThat(rig.builder().setUp().device())
                .isEqualTo(new Board(
                        "the device",
                        List.of("ssh", "-T", "-o", "BatchMode=yes", "radio.example"),
                        List.of("talkaround"),
                        "wlan0",
                        "192.0.2.1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            format = 2;kind = 'loopback'                              | newer format
            format = 1;kind = 'bords'                                 | Did you mean "boards"
            format = 1;kind = 'boards'                                | Add a table [device]
            format = 1;kind = 'loopback';[device];command = ['ssh']   | 4: device.command: this kind of rig chooses
            format = 1;kind = 'boards';[device];command = 'ssh radio' | a list in [ ]
            format = 1;kind = 'boards';[device];interface = 'a b'     | is not the name of an interface
            format = 1;kind = 'boards';[device];address = 'radio'     | is not a board's IPv4 address
            format = 1;kind = 'boards';multicast = '192.0.2.1'        | is not an IPv4 multicast address
            """)
    void namesWhatIsWrong(String lines, String message) throws Exception {
        Path file = Files.writeString(directory.resolve("rig.toml"), lines.replace(';', '\n'));

        assertThatThrownBy(() -> RigFile.read(file)).isInstanceOf(Failure.class).hasMessageContaining(message);
    }
}
