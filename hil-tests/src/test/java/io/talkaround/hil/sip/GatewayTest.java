package io.talkaround.hil.sip;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.sipserver.FrontDesk;
import io.talkaround.hil.sipserver.MediaPorts;
import io.talkaround.hil.sipserver.Registrar;
import io.talkaround.hil.sipserver.SipEndpoint;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** The firmware with its real codec, against a server that is slow to answer and takes only the slowest modes. */
class GatewayTest extends OutsideServers {
    @Test
    void noFrameFromBeforeTheAnswerIsLostOrInAnotherMode() throws Exception {
        InetAddress address = InetAddress.getByName(desk.net.host(SERVER));
        List<Integer> modes = new CopyOnWriteArrayList<>();
        try (SipEndpoint sip = new SipEndpoint(new InetSocketAddress(address, 0), message -> {});
                MediaPorts ports = new MediaPorts(address, (channel, from, packet) -> {
                    if (channel == Channel.SPEECH && packet.length > 0)
                        modes.add((ByteBuffer.wrap(packet).getShort(12) >> 7) & 0x0F); // RFC 4867 4.3.2
                })) {
            String answer = "v=0\r\nc=IN IP4 " + desk.net.host(SERVER) + "\r\nm=audio "
                    + ports.address(Channel.SPEECH).getPort() + " RTP/AVP 97\r\na=fmtp:97 mode-set=0,1\r\n";
            FrontDesk front = new FrontDesk(new Registrar(null));
            sip.serve(exchange -> {
                if (front.answer(exchange)) return;
                if (!exchange.request().method().equals("INVITE")) exchange.answer(200);
                else {
                    var unused = sip.after(
                            Duration.ofMillis(500),
                            () -> exchange.answer(200, Content.NONE.with(new Part(Part.SDP, Octets.of(answer)))));
                }
            });
            RadioProcess ann = desk.radio("ann", 1, network(sip.hostPort(), "tcp", ""));
            awaitMode(ann, "network");

            ann.send("ptt down");
            Desk.until("a second of speech has come", () -> modes.size() >= 50);
            assertThat(List.copyOf(modes)).containsOnly(1);
            assertThat(ann.status().number("counters", "unsent-frames")).isZero();
            assertThat(ann.stop()).isZero();
        }
    }
}
