package io.talkaround.hil.labserver;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.Footprint;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.ssue.FloorCoding;
import io.talkaround.hil.ssue.Message;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NetworkCallsTest extends LabTest {
    @Test
    void theButtonsWorkThroughAServer() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        startServer(1);
        RadioProcess ann = radio("ann", 1, "transport = 'udp'\n", "--mic", "said.wav");
        RadioProcess bob = radio("bob", 2, "", "--speaker", "bob.wav");
        awaitMode("network", ann, bob);
        assertThat(sip).anyMatch(message -> message.status() == 401);

        ann.send("ptt down");
        bob.await("floor-taken", talker("ann"));
        Thread.sleep(MarkedSpeech.LENGTH_MS + 300);
        ann.send("ptt up");
        bob.await("floor-idle");

        // The queue, and pre-emption by an emergency
        bob.send("ptt down");
        bob.await("floor-granted");
        ann.send("ptt down");
        ann.await("floor-queued", is("position", "1"));
        bob.send("ptt up");
        ann.await("floor-granted");
        bob.send("upgrade emergency");
        ann.await("floor-revoked", is("cause", "4"));
        bob.await("floor-granted");
        ann.send("ptt up");
        Desk.until(
                "ann knows of the emergency",
                () -> ann.status().text("machines").contains("MEG 2"));

        bob.send("alert on");
        bob.await("alert-acknowledged");
        ann.await("alert", is("user", LoopbackNet.idOf("bob")));

        // Late entry, into all that is going on
        RadioProcess cat = radio("cat", 3, "");
        cat.await("alert", is("user", LoopbackNet.idOf("bob")));
        cat.await("call-started", is("type", "emergency"));
        cat.await("floor-taken", talker("bob"));

        bob.send("ptt up");
        bob.send("alert off");
        cat.await("alert-cancelled");
        cat.send("hangup");
        cat.await("call-ended");
        assertThat(cat.status().text("machines")).contains("MEG 2");
        bob.send("downgrade");
        ann.await("call-type", is("type", "basic"));
        Desk.until(
                "cat, outside the call, is told",
                () -> cat.status().text("machines").contains("MEG 1"));

        cat.send("upgrade imminent-peril");
        ann.await("call-type", is("type", "imminent-peril"));
        cat.await("floor-granted");
        cat.send("ptt up");
        cat.send("hangup");
        cat.await("call-ended");
        cat.send("downgrade"); // with no call, by MESSAGE
        ann.await("call-type", is("type", "basic"));

        ann.send("call private " + LoopbackNet.idOf("cat"));
        cat.await("call-started", is("kind", "private"));
        cat.await("floor-taken", talker("ann"));
        ann.send("ptt up");
        cat.await("floor-idle");
        cat.send("hangup");
        ann.await("call-ended", is("kind", "private"));
        assertThat(bob.events()).noneMatch(is("kind", "private"));

        ann.send("call broadcast fire");
        cat.await("call-started", is("kind", "broadcast"));
        cat.await("floor-taken", talker("ann"));
        ann.send("ptt up");
        cat.await("call-ended", is("kind", "broadcast"));

        ann.send("call private sip:nobody@example.org");
        ann.await("call-ended", ended -> ended.text("reason").contains("145"));

        assertThat(bob.stop()).isZero();
        MarkedSpeech.assertHeardIn(desk, "bob.wav");
    }

    @Test
    void twoTalkersAreMixedWithNoAllocationAndNoNewThread() throws Exception {
        // Bursts, which the noise suppressor does not take for noise
        for (int hz : List.of(700, 1900))
            desk.shell("sox -n -r 16000 -b 16 %s.wav synth 0.3 sine %s vol 0.3 pad 0 0.1 repeat 150".formatted(hz, hz));
        startServer(2);
        String quiet = "keep-alive = '5min'\n";
        RadioProcess ann = radio("ann", 1, quiet, "--mic", "700.wav");
        RadioProcess bob = radio("bob", 2, quiet, "--mic", "1900.wav");
        RadioProcess cat = radio("cat", 3, quiet, "--speaker", "cat.wav");
        awaitMode("network", ann, bob, cat);
        Footprint talking = new Footprint(desk, ann);
        Footprint listening = new Footprint(desk, cat);

        ann.send("ptt down");
        bob.await("floor-taken", talker("ann"));
        bob.send("ptt down");
        bob.await("floor-granted");
        cat.await("floor-taken", talker("bob"));
        Footprint.assertSteady(talking, listening);
        assertThat(cat.stop()).isZero();

        // Both tones are in each of the last seconds, and next to nothing lies between them.
        for (int ago = 4; ago > 1; ago--) {
            String second = "trim -" + ago + " 1 sinc -t 50 ";
            double between = level("cat.wav", second + "1050-1250");
            assertThat(level("cat.wav", second + "600-800")).isGreaterThan(0.01).isGreaterThan(5 * between);
            assertThat(level("cat.wav", second + "1800-2000"))
                    .isGreaterThan(0.01)
                    .isGreaterThan(5 * between);
        }
        bob.send("ptt up");
        ann.await("talker-released", talker("bob"));
        assertThat(ann.status().text("transmitting")).isEqualTo("true");
    }

    @Test
    void mediaCountOnlyFromTheServerAndAreSetUpAgainWhenTheyStop() throws Exception {
        startServer(1);
        RadioProcess ann = radio("ann", 1, "");
        RadioProcess bob = radio("bob", 2, "keep-alive = '1s'\n[timers]\nT103 = '1s'\n", "--pcap", "bob.pcap");
        awaitMode("network", ann, bob);
        ann.send("ptt down");
        bob.await("floor-taken");
        ann.send("ptt up");
        bob.await("floor-idle");

        NetworkSdp bobs = sdpWithBob(true);
        NetworkSdp servers = sdpWithBob(false);
        byte[] taken = FloorCoding.encode(
                new Message("Floor Taken", Map.of("SSRC", "1", "Granted Party's Identity", LoopbackNet.idOf("eve"))));
        // RFC 4867 4.3: one frame of 6.60 kbit/s
        byte[] speech = Arrays.copyOf(
                HexFormat.of()
                        .parseHex("80%02x00010000000100000007f040"
                                .formatted(servers.format().payloadType())),
                30);
        long unexpected = bob.status().number("counters", "packets-unexpected");
        sendAsStranger(taken, servers.floor(), bobs.floor());
        sendAsStranger(speech, servers.speech(), bobs.speech());
        Desk.until(
                "all four are dropped", () -> bob.status().number("counters", "packets-unexpected") == unexpected + 4);
        assertThat(bob.events()).noneMatch(talker("eve"));

        server.cutOffSpeechTo(LoopbackNet.idOf("bob"));
        ann.send("ptt down");
        bob.await("fault", fault -> fault.text("message").contains("no speech came"));
        bob.await("floor-taken");
        assertThat(sip)
                .anyMatch(message -> message.received()
                        && message.method().equals("INVITE")
                        && message.status() == 0
                        && message.address("From").equals(LoopbackNet.idOf("bob")));

        assertThat(bob.stop()).isZero();
        assertThat(desk.shell("tshark -r bob.pcap -Y 'udp.length == 8' -T fields -e udp.dstport")
                        .lines()
                        .map(Integer::valueOf))
                .as("the ports that were kept alive")
                .contains(servers.speech().getPort(), servers.floor().getPort());
    }

    private NetworkSdp sdpWithBob(boolean fromBob) {
        return sip.stream()
                .filter(message ->
                        message.received() == fromBob && message.address("To").equals(LoopbackNet.idOf("bob")))
                .flatMap(message -> Participant.sdpOf(message.content()).stream())
                .findFirst()
                .orElseThrow();
    }

    /** Once from the server's address but another port, and once the other way round. */
    private void sendAsStranger(byte[] packet, InetSocketAddress servers, InetSocketAddress to) throws IOException {
        for (InetSocketAddress from : List.of(
                new InetSocketAddress(servers.getAddress(), 0),
                new InetSocketAddress(desk.net.host(250), servers.getPort()))) {
            try (DatagramSocket socket = new DatagramSocket(from)) {
                socket.send(new DatagramPacket(packet, packet.length, to));
            }
        }
    }
}
