package io.talkaround.hil.command;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.catalogue.CaseFileTest;
import io.talkaround.hil.process.Launcher;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HilCommandTest {

    @TempDir
    Path directory;

    @Test
    void casesPassBetweenNamespacesOnABridge() throws Exception {
        Hil hil = Hil.run(
                directory,
                "run",
                "ours-alert",
                "6.1.1.20",
                "--rig",
                Hil.RIGS.resolve("namespaces.toml").toString());

        assertThat(hil.status()).as(hil.said()).isZero();
        for (String name : List.of("ours-alert", "6.1.1.20"))
            assertThat(hil.tshark(name, "udp", "ip.src")).containsOnly("192.0.2.1", "192.0.2.2");
    }

    @Test
    void aCasePassesBetweenBoardsReachedByACommand() throws Exception {
        Hil hil = onNamedNamespaces("", "ours-broadcast");

        assertThat(hil.status()).as(hil.said()).isZero();
    }

    @Test
    void aLinkThatCarriesNothingIsABrokenRig() throws Exception {
        // Both ends are up, but each is plugged into something else.
        Hil hil = onNamedNamespaces("""
                ip -n hil-ss address flush dev air; ip -n hil-ss link set air down
                ip -n hil-ss link set air name other; ip -n hil-ss link set other up
                ip -n hil-ss link add air type veth peer name nowhere; ip -n hil-ss link set nowhere up
                ip -n hil-ss address add 192.0.2.2/24 dev air; ip -n hil-ss link set air up
                """, "7.1.1");

        assertBroken(hil, "The link between the boards does not carry");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            s/^queueing = true/&\\nconfirm = false/ | step 6  | Confirm mode = present | Confirm mode = absent | 1
            s/^T205 = .*/T205 = "80ms"/             | step 22 | after 1000 ms (T205)   | too early             | 2
            s/^multicast = "239/multicast = "238/   | step 4  | GROUP CALL PROBE       | nothing within        | 1
            """)
    void aMisconfiguredDeviceFailsAtTheRightStep(String edit, String step, String expected, String came, int purpose)
            throws Exception {
        Path script = Files.writeString(directory.resolve("edit.sed"), edit);
        Hil hil = withDevice("""
                for word; do case $word in *.toml) sed -i -f '%s' "$word";; esac; done
                exec "$@"
                """.formatted(script));

        assertThat(hil.status()).isEqualTo(1);
        assertThat(hil.junit("//testcase[@name='7.1.1']/failure/@message"))
                .as(hil.said())
                .startsWith(step + " ")
                .containsSubsequence("expected", expected, "came", came);
        assertThat(hil.junit("//system-out")).contains("TP " + purpose + ": fail", "TP 9: not run");
        assertThat(hil.junit("/testsuite/@errors")).isEqualTo("0");
    }

    @Test
    void aRadioThatDiesHasFailed() throws Exception {
        Hil hil = withDevice("head -n 1 | \"$@\"");

        assertThat(hil.junit("//failure/@message")).as(hil.said()).contains("expected a running radio");
    }

    @Test
    void firmwareThatCannotBeStartedIsABrokenRigAndItsWordsStayText() throws Exception {
        Hil hil = withDevice("printf 'no <b>java</b> & \\033[2J here\\n' >&2; exit 127");

        assertBroken(hil, "no <b>java</b> & \\u001b[2J here");
        assertThat(hil.said()).doesNotContain("\033");
        assertThat(Files.readString(hil.out().resolve("report.html")))
                .contains("no &#60;b&#62;java")
                .doesNotContain("<b>java");
    }

    @Test
    void aBoardThatCannotBeReachedIsABrokenRig() throws Exception {
        assertBroken(onNamedNamespaces("ip netns delete hil-device", "7.1.1"), "hil-device");
    }

    @Test
    void theManualsExampleRunsAndTheReportsNameFirmwareAndRigAndKeepItsTextAsText() throws Exception {
        String name = "<i>#1 & %s";
        String text =
                CaseFileTest.example().replace("A radio", "<script>\033[2J%s").replace("The user", "<img src=x>");
        Files.writeString(directory.resolve(name + ".txt"), "\uFEFF" + text.replace("\n", "\r\n"), UTF_16LE);

        Hil hil = withDevice("\"$@\" | sed -u 's/\"version\":[^,}]*/\"version\":\"7.<b>\"/'", name + ".txt");

        assertThat(hil.status()).as(hil.said()).isZero();
        assertThat(hil.said()).doesNotContain("\033");
        assertThat(hil.junit("//testcase[not(failure or error)]/@name")).isEqualTo(name);
        assertThat(hil.junit("//property[@name='firmware']/@value")).isEqualTo("7.<b>");
        assertThat(hil.junit("//property[@name='rig']/@value")).contains("two processes on loopback", "rig.toml");
        assertThat(Files.readString(hil.out().resolve("report.html")))
                .contains("Firmware under test: 7.&#60;b&#62;", "two processes on loopback", "&#60;script", "&#60;img")
                .contains("href=\"./%3Ci%3E%231%20%26%20%25s.pcap\"")
                .doesNotContain("<script", "<img", "<i>");
        assertThat(hil.out().resolve(name + ".pcap")).isRegularFile();
    }

    @Test
    void anUnknownCaseIsBadUsageAndRunsNothing() throws Exception {
        Hil hil = Hil.run(directory, "run", "nist-3", "7.9.9");

        assertThat(hil.status()).isEqualTo(2);
        assertThat(hil.said()).contains("no case '7.9.9'", "hil list");
        assertThat(hil.out()).doesNotExist();
    }

    private static void assertBroken(Hil hil, String cause) throws Exception {
        assertThat(hil.status()).isEqualTo(1);
        assertThat(hil.junit("//testcase/error/@message")).as(hil.said()).contains("The rig is broken", cause);
        assertThat(hil.junit("count(//failure)")).isEqualTo("0");
    }

    private Hil withDevice(String script) throws Exception {
        return withDevice(script, "7.1.1");
    }

    /** Runs a case with a script around the device's command line. */
    private Hil withDevice(String script, String caseName) throws Exception {
        List<String> words = new ArrayList<>(List.of(
                "sh", Files.writeString(directory.resolve("device.sh"), script).toString()));
        words.addAll(Launcher.talkaround(List.of()));
        Files.writeString(
                directory.resolve("rig.toml"),
                Hil.LENIENT + "[device]\ntalkaround = "
                        + words.stream().collect(Collectors.joining("', '", "['", "']\n")));
        return Hil.run(directory, "run", caseName, "--rig", "rig.toml");
    }

    /** Follows the example's own instructions, in a user namespace so that it needs no root and leaves nothing. */
    private Hil onNamedNamespaces(String then, String caseName) throws Exception {
        Path rig = Hil.RIGS.resolve("ip-netns.toml");
        String setUp = Files.readAllLines(rig).stream()
                .filter(line -> line.startsWith("#   "))
                .map(line -> line.substring(1))
                .collect(Collectors.joining("\n"));
        String script = """
                mount -t tmpfs none /run
                %s
                %s
                for ns in $(ls /run/netns); do
                  [ -e /run/netns/hil-device ] || break
                  until ip -n $ns link show air | grep -q 'state UP'; do sleep 0.1; done
                done
                exec "$@"
                """.formatted(setUp, then);
        return Hil.runWithin(
                List.of("unshare", "-rnm", "sh", "-ec", script, "sh"),
                directory,
                "run",
                caseName,
                "--rig",
                rig.toString());
    }
}
