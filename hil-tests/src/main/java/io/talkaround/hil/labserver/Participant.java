package io.talkaround.hil.labserver;

import io.talkaround.hil.sipserver.Exchange;
import io.talkaround.hil.sipserver.Leg;
import io.talkaround.hil.sipserver.MediaPorts;
import io.talkaround.hil.sipserver.SipEndpoint;
import io.talkaround.hil.srtp.CryptoContext;
import io.talkaround.hil.ssue.Channel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One user in one call: the dialog, the server's ports for it, and what was negotiated. */
final class Participant extends Seat {
    @Nullable
    Leg leg;
    /** The INVITE of a user who calls or joins, until it is answered. */
    @Nullable
    Exchange calling;

    boolean cutOff;

    private final MediaPorts ports;

    interface Listener {
        void received(Participant from, Channel channel, byte[] packet);
    }

    Participant(String user, SipEndpoint sip, Listener listener) throws IOException {
        super(user, ThreadLocalRandom.current().nextInt());
        ports = new MediaPorts(
                sip.address().getAddress(),
                (channel, from, packet) -> sip.execute(() -> {
                    if (packet.length > 0 && from.equals(peer(channel))) listener.received(this, channel, packet);
                }));
    }

    private @Nullable InetSocketAddress peer(Channel channel) {
        if (remote == null) return null;
        return channel == Channel.SPEECH ? remote.speech() : remote.floor();
    }

    @Override
    protected InetSocketAddress address(Channel channel) {
        return ports.address(channel);
    }

    @Override
    protected void send(Channel channel, InetSocketAddress to, byte[] packet) {
        if (!cutOff || channel != Channel.SPEECH) ports.send(channel, to, packet);
    }

    @Override
    protected @Nullable CryptoContext clientServerKey() {
        return leg == null ? null : leg.floorProtection().orElse(null);
    }

    void close() {
        remote = null;
        ports.close();
    }
}
