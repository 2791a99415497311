package io.talkaround.hil.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.MarkedSpeech;
import org.junit.jupiter.api.Test;

class DemoTest extends DeskTest {
    @Test
    void theWholeFileIsHeardAndWiresharkSeesTheQueueAndThePreemption() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "-r 44100 -c 2 -b 24");

        Desk.Outcome demo = desk.talkaround("demo", "--speech", "said.wav", "--out", "out");

        assertThat(demo.status()).as(demo.err()).isZero();
        assertThat(demo.out())
                .containsSubsequence(
                        "engine", "Talk now", "Queued in place 1", "declares an emergency", "lost the floor");
        MarkedSpeech.assertHeardIn(desk, "out/heard.wav");
        String tshark =
                "tshark -r out/air.pcap -o ip.check_checksum:TRUE -o udp.check_checksum:TRUE -d udp.port==20002,rtcp -d udp.port==20000,rtp ";
        assertThat(desk.shell(tshark + "-Y '_ws.malformed || ip.checksum.status != 1 || udp.checksum.status != 1'"))
                .isEmpty();
        // TS 24.380 table 8.2.2.1-1: 0 Request, 1 Granted, 4 Release, 9 Queue Position Info
        assertThat(desk.shell(tshark + "-Y rtcp -T fields -e ip.src -e rtcp.app.subtype | sed 's/.*\\.//; s/\\t/:/'")
                        .lines())
                .containsSubsequence("1:1", "2:0", "1:9", "1:1", "3:0", "2:1", "3:4");
    }

    @Test
    void aFileThatIsNoWavIsNamed() throws Exception {
        desk.file("notes.wav", "not sound at all, though long enough to hold a header of one");

        Desk.Outcome demo = desk.talkaround("demo", "--speech", "notes.wav");

        assertThat(demo.status()).isEqualTo(2);
        assertThat(demo.err()).contains("notes.wav").hasLineCount(1);
    }

    @Test
    void aCrewWithNoCoverageTalksToItsDispatcherThroughOneGatewayAndThenAnother() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        Desk.Outcome demo = desk.talkaround("demo", "--gateway", "--speech", "said.wav", "--out", "out");

        assertThat(demo.status()).as(demo.err()).isZero();
        assertThat(demo.out())
                .containsPattern("dispatch +In group call fire, protected")
                .containsPattern("dispatch +EMERGENCY ALERT from sip:nozzle@example.org")
                .containsPattern("dispatch +Now EMERGENCY group call")
                .containsPattern(
                        "(?s)(engine|ladder) +loses power.*Gateway for fire: active.*nozzle +sip:(?!\\1)\\w+@\\S+ is talking")
                .containsPattern("nozzle +got \\d+ packets, and played [1-9]\\d+ frames")
                .doesNotContain("FAULT");
        MarkedSpeech.assertHeardIn(desk, "out/heard.wav");
        // The names of a floor message and of a gateway's beacon, were they in clear.
        assertThat(
                        desk.shell(
                                "tshark -r out/air.pcap -Y 'udp.dstport == 20002 && (frame contains \"MCPT\" || frame contains \"TKGW\")'"))
                .isEmpty();
    }
}
