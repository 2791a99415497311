package io.talkaround.hil.labserver;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.sipserver.SipEndpoint;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.FloorCoding;
import io.talkaround.hil.ssue.Message;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.sdp.FloorParameters;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What no radio of ours provokes, or no speaker file shows. Causes are those of TS 24.380 8.2.6.2 and 8.2.10.2. */
class ArbiterTest {
    private static final InetAddress HERE = InetAddress.getLoopbackAddress();
    private static SipEndpoint sip;

    private final Map<Participant, DatagramSocket> clients = new LinkedHashMap<>();
    private long nowNs;

    @BeforeAll
    static void open() throws IOException {
        sip = new SipEndpoint(new InetSocketAddress(HERE, 0), message -> {});
    }

    @AfterAll
    static void close() {
        sip.close();
    }

    @AfterEach
    void hangUp() {
        clients.keySet().forEach(Participant::close);
        clients.values().forEach(DatagramSocket::close);
    }

    @Test
    void aHigherPriorityPreemptsAsFarAsItWasNegotiated() throws IOException {
        Participant ann = join("ann", 5, true), bob = join("bob", 5, false), cat = join("cat", 9, true);
        Arbiter floor = arbiter(Duration.ofMinutes(1), null);
        floor.request(ann, 5);
        floor.request(bob, 200);
        assertThat(next(bob, "Floor Deny").get("Reject Cause")).isEqualTo("1");
        floor.request(cat, 6);
        assertThat(next(ann, "Floor Revoke").get("Reject Cause")).isEqualTo("4");
        assertThat(next(cat, "Floor Granted").get("Floor Priority")).isEqualTo("6");
    }

    @Test
    void theQueueIsByPriorityAndMovesUpAtTheTalkLimit() throws Exception {
        Participant ann = join("ann", 9, true), bob = join("bob", 9, true), cat = join("cat", 9, true);
        Arbiter floor = arbiter(Duration.ZERO, null);
        floor.request(ann, 9);
        floor.request(bob, 1);
        floor.request(cat, 2);
        assertThat(next(bob, "Floor Queue Position Info").get("Queue Position Info"))
                .isEqualTo("1");
        assertThat(next(bob, "Floor Queue Position Info").get("Queue Position Info"))
                .isEqualTo("2");
        nowNs += 1_100_000_000;
        floor.supervise();
        assertThat(next(ann, "Floor Revoke").get("Reject Cause")).isEqualTo("2");
        assertThat(next(bob, "Floor Taken").get("Granted Party's Identity")).isEqualTo("cat");
    }

    @Test
    void onlyTheBroadcasterIsRelayedAndByteForByte() throws IOException {
        Participant ann = join("ann", 0, true), bob = join("bob", 0, true), cat = join("cat", 0, true);
        Arbiter floor = arbiter(Duration.ofMinutes(1), "ann");
        floor.request(bob, 0);
        assertThat(next(bob, "Floor Deny").get("Reject Cause")).isEqualTo("5");
        floor.request(ann, 0);
        assertThat(next(cat, "Floor Taken").get("Permission to Request the Floor"))
                .isEqualTo("0");
        byte[] opaque = new byte[90];
        new Random(1).nextBytes(opaque);
        floor.onPacket(bob, Channel.SPEECH, new byte[] {1});
        floor.onPacket(ann, Channel.SPEECH, opaque);
        assertThat(receive(cat)).isEqualTo(opaque);
    }

    private Arbiter arbiter(Duration talkLimit, String broadcaster) {
        return new Arbiter(clients.keySet(), new Condition(), 1, talkLimit, broadcaster, () -> nowNs);
    }

    /** One socket takes both speech and floor control. */
    private Participant join(String user, int priority, boolean queueing) throws IOException {
        DatagramSocket socket = new DatagramSocket(0, HERE);
        socket.setSoTimeout(10_000);
        InetSocketAddress at = (InetSocketAddress) socket.getLocalSocketAddress();
        Participant joined = new Participant(user, sip, (from, channel, packet) -> {});
        joined.remote = new NetworkSdp(
                at,
                NetworkSdp.CLEAR,
                new AmrFormat(96, false, 1, AmrFormat.ALL_MODES),
                at,
                new FloorParameters(queueing, priority, false, false, FloorParameters.NO_SSRC, FloorParameters.NO_SSRC),
                List.of());
        clients.put(joined, socket);
        return joined;
    }

    private Message next(Participant to, String name) throws IOException {
        while (true) {
            Message message = FloorCoding.decodeOnNetwork(receive(to));
            if (message.name().equals(name)) return message;
        }
    }

    private byte[] receive(Participant to) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
        clients.get(to).receive(packet);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }
}
