package io.talkaround.hil.labserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.hil.Desk;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.modem.ModemSimulator;
import io.talkaround.hil.process.RadioProcess;
import java.util.List;
import org.junit.jupiter.api.Test;

class FallBackTest extends LabTest {
    private static final String EAGER = "stable-for = '500ms'\n";

    @Test
    void anEmergencyOutlastsTheServerAndTheCoverage() throws Exception {
        startServer(1);
        try (ModemSimulator modem = new ModemSimulator(desk.folder.resolve("modem"))) {
            desk.file("board.toml", modem.boardFile(true));
            RadioProcess ann = radio("ann", 1, EAGER, "--board", "board.toml");
            RadioProcess bob = radio("bob", 2, EAGER);
            desk.file("cat.toml", desk.net.codeplug("cat", 3));
            RadioProcess offNetwork = desk.start(List.of(), "cat");
            offNetwork.await("ready");
            awaitMode("network", ann, bob);
            ann.send("upgrade emergency");
            bob.await("call-started", is("type", "emergency").and(is("via", "network")));
            offNetwork.await("floor-taken", talker("ann").and(is("type", "emergency")));

            server.close();
            awaitMode("direct", ann, bob);
            Desk.until(
                    "ann talks on directly",
                    () -> ann.status().text("transmitting").equals("true"));
            ann.send("ptt up");
            offNetwork.await("floor-idle");

            restartServer();
            awaitMode("network", ann, bob);
            Desk.until(
                    "bob is in the emergency call again",
                    () -> bob.status().text("machines").contains("MEG 2"));

            modem.loseCoverage();
            awaitMode("direct", ann);
            long sinceNs = System.nanoTime();
            ann.send("ptt down");
            offNetwork.await(
                    "floor-taken",
                    talker("ann").and(is("type", "emergency")).and(event -> event.receivedNs() > sinceNs));
            ann.send("ptt up");

            modem.restoreCoverage();
            awaitMode("network", ann);
            Desk.until(
                    "ann is in her emergency call again",
                    () -> ann.status().text("machines").contains("MEGC 3"));
            ann.send("ptt down");
            bob.await(
                    "floor-taken", talker("ann").and(is("via", "network")).and(event -> event.receivedNs() > sinceNs));
        }
    }

    @Test
    void theDemoCallsThroughItsServerAndThenWithoutIt() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        Desk.Outcome demo = desk.talkaround("demo", "--network", "--speech", "said.wav", "--out", "out");
        assertThat(demo.status()).as(demo.err()).isZero();
        assertThat(demo.err()).isEmpty();
        assertThat(demo.out())
                .containsSubsequence("Service: network", "Talk now", "stops", "Service: direct", "Talk now");
        MarkedSpeech.assertHeardIn(desk, "out/heard.wav");
        assertThat(demo.out())
                .containsPattern("chief +got \\d+ packets, and played [1-9]\\d+ frames")
                .containsPattern("stranger +got [1-9]\\d{2,} packets, and played 0 frames");
        assertThatThrownBy(() -> MarkedSpeech.assertHeardIn(desk, "out/stranger.wav"))
                .hasMessageContaining("each 10 ms");
        // The name of a floor message, were it in clear (TS 24.380 8.1.2), and the same for an identity in XML.
        assertThat(desk.shell(
                        "tshark -r out/air.pcap -Y 'udp.payload[8:4] == \"MCPT\" || frame contains \"<mcpttURI>\"'"))
                .isEmpty();
        List<String> packets = desk.shell(
                        "tshark -r out/air.pcap -d udp.port==20000,rtp -T fields -e sip.Method -e udp.dstport")
                .lines()
                .map(String::strip)
                .toList();
        // Wireshark takes SRTCP for RTCP, and makes what it likes of the ciphertext.
        assertThat(desk.shell("tshark -r out/air.pcap -Y 'sip && _ws.malformed'"))
                .isEmpty();
        assertThat(String.join(" ", packets)).containsSubsequence("REGISTER", "INVITE", " 20000");
    }
}
