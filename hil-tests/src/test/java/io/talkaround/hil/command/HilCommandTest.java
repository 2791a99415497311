package io.talkaround.hil.command;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.catalogue.CaseFileTest;
import io.talkaround.hil.process.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HilCommandTest {
    /** A machine that runs the tests may be too busy throughout to judge a timer of 40 ms. */
    private static final String LENIENT = "format = 1\nkind = 'loopback'\ntolerance = '750ms'\n";

    private static final List<String> SERVER_FEATURES =
            List.of("ours-chat", "ours-preconfigured", "ours-location", "ours-affiliation");

    @TempDir
    Path directory;

    @Test
    @Timeout(value = 8, unit = TimeUnit.MINUTES)
    void everyCasePassesOnLoopback() throws Exception {
        // The other way round, side by side, since a case spends most of its time waiting.
        FutureTask<Hil> clearNetwork = beside("6.1.1.1", "none");
        FutureTask<Hil> protectedDirect = beside("7.1.1", "srtp");
        FutureTask<Hil> features = new FutureTask<>(() -> {
            clearNetwork.get();
            return runLeniently(Files.createDirectory(directory.resolve("features")), SERVER_FEATURES);
        });
        new Thread(features).start();
        List<String> names = Hil.run(directory, "list")
                .said()
                .lines()
                .map(line -> line.split(" ", -1)[0])
                .filter(name -> !SERVER_FEATURES.contains(name))
                .toList();
        Hil hil = runLeniently(directory, names);
        assertThat(features.get().junit("count(//testcase[not(failure or error)])"))
                .as(features.get().said())
                .isEqualTo("4");
        Hil clear = clearNetwork.get();
        Hil keyed = protectedDirect.get();
        assertPurposesPassed(clear, "6.1.1.1", 10);
        assertPurposesPassed(keyed, "7.1.1", 9);
        assertAllHidden(keyed, "7.1.1", 20_002);
        assertAllHidden(hil, "6.1.1.1", 20_012);

        assertThat(hil.status()).as(hil.said()).isZero();

        assertThat(names)
                .contains(
                        "6.1.1.1",
                        "6.1.1.20",
                        "ours-invited",
                        "7.1.1",
                        "ours-group",
                        "ours-broadcast",
                        "ours-private",
                        "ours-alert",
                        "ours-emergency",
                        "ours-merge",
                        "ours-broadcast-co",
                        "ours-private-co",
                        "ours-manual-co",
                        "ours-alert-co",
                        "nist-3",
                        "nist-69");
        assertThat(hil.junit("count(//testcase[not(failure or error)])")).isEqualTo(Integer.toString(names.size()));
        for (String name : names) assertThat(hil.out().resolve(name + ".pcap")).isRegularFile();
        assertPurposesPassed(hil, "6.1.1.1", 10);
        assertPurposesPassed(hil, "6.1.1.20", 3);
        assertPurposesPassed(hil, "7.1.1", 9);
        assertThat(Files.readString(hil.out().resolve("report.html")).split("<svg ", -1))
                .hasSize(names.size() + 1);
        // The subtypes of the floor messages of table 7.1.1.3.2-1, steps 8 to 58, as Wireshark reads them.
        assertThat(String.join(
                        "", hil.tshark("7.1.1", "rtcp.app.name == \"MCPT\" && !_ws.malformed", "rtcp.app.subtype")))
                .isEqualTo("1401" + "030989" + "1111" + "2030989" + "1" + "01111" + "00024" + "1414");
        // The same for table 6.1.1.1.3.2-1, with its generic procedures written out.
        String basic = " 4 5 0 17 10 6 4 2 0 3 0 9 8 9 4 2 0 9 1 4 5 4 5";
        String urgent = " 17 10 4 5 0 17 10 4 5 5 0 17 10 4 5";
        assertThat(String.join(" ", clear.tshark("6.1.1.1", "rtcp.app.name == \"MCPT\"", "rtcp.app.subtype")))
                .isEqualTo((basic + urgent + urgent).strip());
        assertThat(clear.tshark("6.1.1.1", "_ws.malformed", "frame.number")).isEmpty();
        assertThat(hil.tshark("6.1.1.1", "sip.Method == \"INVITE\" && sdp", "sip.Resource-Priority"))
                .containsExactly("", "", "mcpttp.9", "mcpttp.2", "mcpttp.6", "mcpttp.2");
        for (String name : List.of("6.1.1.1", "6.1.1.20", "ours-invited"))
            assertThat(hil.tshark(name, "sip && _ws.malformed", "frame.number"))
                    .as(name)
                    .isEmpty();
    }

    private FutureTask<Hil> beside(String name, String protection) throws IOException {
        Path own = Files.createDirectory(directory.resolve(protection));
        FutureTask<Hil> run = new FutureTask<>(() -> {
            Hil strict = Hil.run(own, "run", name, "--protection", protection);
            if (!strict.junit("//error/@message").contains("The machine is too busy")) return strict;
            return Hil.run(own, "run", name, "--protection", protection, "--rig", lenientRig(own));
        });
        new Thread(run).start();
        return run;
    }

    private static Hil runLeniently(Path directory, List<String> names) throws Exception {
        return Hil.run(
                directory,
                Stream.concat(Stream.of("run", "--rig", lenientRig(directory)), names.stream())
                        .toArray(String[]::new));
    }

    private static String lenientRig(Path directory) throws IOException {
        return Files.writeString(directory.resolve("lenient.toml"), LENIENT).toString();
    }

    /** There is floor control, but neither its name (TS 24.380 8.1.2) nor a token or an identity in XML can be read. */
    private static void assertAllHidden(Hil hil, String name, int floorPort) throws Exception {
        assertThat(hil.tshark(name, "udp.port == " + floorPort, "frame.number")).hasSizeGreaterThan(30);
        assertThat(hil.tshark(
                        name, "udp.payload[8:4] == \"MCPT\" || frame matches \"<mcptt(URI|String)>\"", "frame.number"))
                .isEmpty();
    }

    private static void assertPurposesPassed(Hil hil, String name, int count) throws Exception {
        assertThat(hil.status()).as(hil.said()).isZero();
        assertThat(hil.junit("//testcase[@name='" + name + "']/system-out").lines())
                .containsExactlyElementsOf(IntStream.rangeClosed(1, count)
                        .mapToObj(n -> "TP " + n + ": pass")
                        .toList());
    }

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
                LENIENT + "[device]\ntalkaround = " + words.stream().collect(Collectors.joining("', '", "['", "']\n")));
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
