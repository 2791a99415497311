package io.talkaround.hil.bench;

import static java.util.Objects.requireNonNull;

import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.sipserver.FrontDesk;
import io.talkaround.hil.sipserver.MediaPorts;
import io.talkaround.hil.sipserver.Registrar;
import io.talkaround.hil.sipserver.SipEndpoint;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.sdp.FloorParameters;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A server for one radio, which grants the floor when told to and notes when each packet came. */
final class StopwatchServer implements AutoCloseable {
    private static final int REQUEST = 0, GRANTED = 1, RELEASE = 4, IDLE = 5;

    final Arrivals requests = new Arrivals("Floor Request");
    final Arrivals speech = new Arrivals("speech");

    private final SipEndpoint sip;
    private final MediaPorts ports;
    private volatile @Nullable InetSocketAddress radio;

    StopwatchServer(LoopbackNet net) throws IOException {
        InetAddress address = IpLiteral.parse(net.host(100)).orElseThrow();
        sip = new SipEndpoint(new InetSocketAddress(address, 0), message -> {});
        ports = new MediaPorts(address, this::onPacket);
        FrontDesk desk = new FrontDesk(new Registrar(null));
        NetworkSdp answer = new NetworkSdp(
                ports.address(Channel.SPEECH),
                NetworkSdp.CLEAR,
                AmrFormat.of(Speech.DEFAULTS),
                ports.address(Channel.FLOOR_CONTROL),
                new FloorParameters(false, 0, true, true, FloorParameters.NO_SSRC, FloorParameters.NO_SSRC),
                List.of(NetworkSdp.SPEECH, NetworkSdp.FLOOR));
        sip.serve(exchange -> {
            boolean invite = exchange.request().method().equals("INVITE");
            if (!desk.answer(exchange))
                exchange.answer(200, invite ? Content.NONE.with(new Part(Part.SDP, answer.write(1, 1))) : Content.NONE);
        });
    }

    String networkTable() {
        return "[network]\nserver = '" + sip.hostPort() + "'\npsi = 'sip:mcptt@example.org'\nstable-for = '100ms'\n";
    }

    void grant() {
        send(GRANTED);
    }

    private void onPacket(Channel channel, InetSocketAddress from, byte[] packet) {
        if (packet.length == 0) return;
        if (channel == Channel.SPEECH) {
            speech.note();
            return;
        }
        radio = from;
        if ((packet[0] & 0x0F) == REQUEST) requests.note();
        if ((packet[0] & 0x0F) == RELEASE) send(IDLE);
    }

    /** A header with no fields (TS 24.380 8.1.2). */
    private void send(int subtype) {
        byte[] message = {(byte) (0x80 | subtype), (byte) 0xCC, 0, 2, 0, 0, 0, 1, 'M', 'C', 'P', 'T'};
        ports.send(Channel.FLOOR_CONTROL, requireNonNull(radio), message);
    }

    @Override
    public void close() {
        sip.close();
        ports.close();
    }
}
