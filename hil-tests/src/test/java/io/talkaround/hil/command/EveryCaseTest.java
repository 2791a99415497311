package io.talkaround.hil.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The cases of {@code hil list} pass. */
class EveryCaseTest {

    private static final List<String> SERVER_FEATURES =
            List.of("ours-chat", "ours-preconfigured", "ours-location", "ours-affiliation");

    @TempDir
    Path directory;

    @Test
    @Timeout(value = 8, unit = TimeUnit.MINUTES)
    void everyCaseThatNeedsARigPassesOnLoopback() throws Exception {
        // The other way round, side by side, since a case spends most of its time waiting.
        FutureTask<Hil> clearNetwork = beside("6.1.1.1", "none");
        FutureTask<Hil> protectedDirect = beside("7.1.1", "srtp");
        FutureTask<Hil> features = new FutureTask<>(() -> {
            clearNetwork.get();
            return runLeniently(Files.createDirectory(directory.resolve("features")), SERVER_FEATURES);
        });
        new Thread(features).start();
        List<String> names = listed().stream()
                .filter(name -> needsARig(name) && !SERVER_FEATURES.contains(name))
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
                        "ours-alert-co");
        assertThat(hil.junit("count(//testcase[not(failure or error)])")).isEqualTo(Integer.toString(names.size()));
        assertEachIsReported(hil, names);
        assertPurposesPassed(hil, "6.1.1.1", 10);
        assertPurposesPassed(hil, "6.1.1.20", 3);
        assertPurposesPassed(hil, "7.1.1", 9);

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

    /** Nothing starts on this rig, so the cases that need one end at once. */
    @Test
    void aRunThatNamesNoCaseTakesThemAllAndThoseThatNeedNoRigPass() throws Exception {
        Files.writeString(
                directory.resolve("dead.toml"),
                Hil.LENIENT + "[device]\ntalkaround = ['false']\n[ss-ue1]\ntalkaround = ['false']\n");
        List<String> names = listed();

        Hil hil = Hil.run(directory, "run", "--rig", "dead.toml");

        assertThat(names).contains("6.1.1.1", "ours-flash", "nist-3", "nist-69");
        assertThat(hil.junit("count(//testcase)")).as(hil.said()).isEqualTo(Integer.toString(names.size()));
        for (String name : names) {
            String verdict = needsARig(name) ? "error" : "not(failure or error)";
            assertThat(hil.junit("count(//testcase[@name='" + name + "'][" + verdict + "])"))
                    .as("%s in %s", name, hil.said())
                    .isEqualTo("1");
        }
        assertThat(hil.status()).isEqualTo(1);
        assertEachIsReported(hil, names);
    }

    private List<String> listed() throws Exception {
        return Hil.run(directory, "list")
                .said()
                .lines()
                .map(line -> line.split(" ", -1)[0])
                .toList();
    }

    private static boolean needsARig(String name) {
        return !name.equals("ours-flash") && !name.startsWith("nist-");
    }

    private static void assertEachIsReported(Hil hil, List<String> names) throws IOException {
        for (String name : names) assertThat(hil.out().resolve(name + ".pcap")).isRegularFile();
        assertThat(Files.readString(hil.out().resolve("report.html")).split("<svg ", -1))
                .hasSize(names.size() + 1);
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
        return Files.writeString(directory.resolve("lenient.toml"), Hil.LENIENT).toString();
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
}
