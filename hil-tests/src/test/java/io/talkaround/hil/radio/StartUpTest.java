package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.RadioProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What stops a radio from starting is named in one sentence, with the mend. */
class StartUpTest extends DeskTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --mic absent.wav         | absent.wav
            --speaker no/folder.wav  | no/folder.wav
            --pcap no/folder.pcap    | Give --pcap another file
            --speaker ann.toml       | would be overwritten
            --state ann.toml         | Give --state a directory
            --mmi tcp:1              | 'stdio' or 'unix:PATH'
            --mmi unix:ann.toml      | a file of that name is in the way
            --board toaster          | There is no board 'toaster'
            """)
    void aBadOption(String option, String message) throws Exception {
        String codeplug = desk.net.codeplug("ann", 1);
        Path file = desk.file("ann.toml", codeplug);

        assertRefused(desk.start(List.of(), "ann", option.split(" ", -1)), 2, message);
        assertThat(file).hasContent(codeplug);
    }

    @Test
    void aMissingInterface() throws Exception {
        desk.file("ann.toml", desk.net.codeplug("ann", 1).replace("\"lo\"", "'sidelink9'"));

        assertRefused(desk.start(List.of(), "ann"), 2, "no network interface 'sidelink9'", "[direct] interface");
    }

    @Test
    void aPortInUseAndTheFirstRadiosFilesAreLeftAlone() throws Exception {
        RadioProcess first = desk.radio("ann", 1, "", "--pcap", "air.pcap");
        first.send("ptt down");
        first.await("floor-granted");
        Desk.until("it has recorded", () -> Files.size(desk.folder.resolve("air.pcap")) > 500);

        assertRefused(
                desk.start(List.of(), "ann", "--pcap", "air.pcap"),
                1,
                "UDP port 8810 on " + desk.net.host(1) + " is in use",
                "own [direct] address");
        first.stop();
        assertThat(desk.shell("tshark -r air.pcap -c 1 -T fields -e udp.dstport"))
                .isEqualTo("8809\n");
    }

    @Test
    void aMissingCodecLibrary() throws Exception {
        desk.file("ann.toml", desk.net.codeplug("ann", 1));
        String hide = "mount --bind /dev/null $(readlink -f /usr/lib/*/libvo-amrwbenc.so.0); exec \"$@\"";

        assertRefused(desk.start(List.of("unshare", "-rm", "sh", "-ec", hide, "-"), "ann"), 1, "libvo-amrwbenc0");
    }

    private static void assertRefused(RadioProcess radio, int status, String... message) throws Exception {
        assertThat(radio.awaitExit()).as(radio.log()).isEqualTo(status);
        assertThat(radio.log()).contains(message).hasLineCount(1);
        assertThat(radio.events()).isEmpty();
    }
}
