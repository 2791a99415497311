package io.talkaround.firmware.codeplug;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodeplugLimitsTest {
    private static final int MEBIBYTE = 1 << 20;

    @TempDir
    Path folder;

    /** Every key, the longest names and IDs, and members in the form that takes most lines. */
    private static String codeplug(int groups, int membersEach) {
        StringBuilder text = new StringBuilder("format = 1\n[user]\nid = \"sip:a@b\"\n[direct]\ninterface = \"lo\"\n");
        for (int group = 0; group < groups; group++) {
            text.append("""
                    [[group]]
                    name = "%03d%s"
                    id = "sip:%0251d"
                    multicast = "ff15:1111:2222:3333:4444:5555:6666:%x"
                    speech-port = 40000
                    floor-port = 40002
                    label = "A group"
                    queueing = false
                    queue-size = 24
                    confirm = false
                    protection = "none"
                    others-priority = 255
                    allow = { alert = false, broadcast = false, emergency-call = false, imminent-peril-call = false }
                    """.formatted(group, "🚒".repeat(61), group, group));
            for (int member = group * membersEach; member < (group + 1) * membersEach; member++) {
                text.append("""
                        [[group.members]]
                        id = "sip:%0251d"
                        label = "Member %d"
                        priority = 255
                        address = "2001:db8:2222:3333:4444:5555:6666:%x"
                        """.formatted(member, member, member));
            }
        }
        return text.toString();
    }

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("big.toml"), text);
    }

    /** Checks the text, padded to the size limit, in a JVM with a radio's heap and stack. */
    private String checkOnARadio(String text, int expectedStatus) throws Exception {
        Path padded = file(text + "#€" + "x".repeat(MEBIBYTE - text.getBytes(UTF_8).length - 4));
        Path options = Path.of(Main.class.getResource("radio.jvm-options").toURI());
        Process radio = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + options,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "codeplug",
                        "check",
                        padded.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(radio.getInputStream().readAllBytes(), UTF_8);
        assertThat(radio.waitFor()).as(output).isEqualTo(expectedStatus);
        return output;
    }

    @Test
    void theLargestCodeplugFitsARadioAndSoDoesWhatShowMakesOfIt() throws Exception {
        String largest = codeplug(256, 8);
        assertThat(checkOnARadio(largest, 0)).contains("256 groups");
        String shown = CodeplugWriter.toToml(CodeplugReader.read(file(largest)));
        assertThat(checkOnARadio(shown, 0)).contains("256 groups");
    }

    @Test
    void theLargestFilesOfSomethingElseAreRefusedWithinARadiosMemory() throws Exception {
        for (String junk : List.of(
                "a=1e999\n".repeat(12_100),
                "a={" + "a,".repeat(42_000) + "}\n",
                "a=[" + "word=".repeat(42_000) + "]\n",
                "a=" + "[".repeat(80_000))) {
            assertThat(checkOnARadio(junk, 2)).contains("big.toml:1: a: not valid TOML");
        }
    }

    @Test
    void oneGroupOrMemberTooManyIsRefused() {
        assertThatThrownBy(() -> CodeplugReader.read(file(codeplug(257, 0))))
                .hasMessageContaining(":3334: group: there are 257, and the limit is 256");
        assertThatThrownBy(() -> CodeplugReader.read(file(codeplug(3, 683))))
                .hasMessageContaining("more than 2048 members");
    }
}
