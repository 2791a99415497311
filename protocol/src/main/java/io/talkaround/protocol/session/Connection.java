package io.talkaround.protocol.session;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.rtp.AmrFormat;
import io.talkaround.protocol.rtp.AmrFrames;
import io.talkaround.protocol.rtp.RtpPacket;
import io.talkaround.protocol.rtp.RtpStream;
import io.talkaround.protocol.srtp.Protection;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/**
 * Where the packets of an open session go, and in what form.
 *
 * @param received what the peers are to send
 */
record Connection(
        MediaPorts ports,
        InetSocketAddress speechTo,
        InetSocketAddress floorTo,
        AmrFormat sent,
        AmrFormat received,
        Protection protection) {
    void sendSpeech(Ue ue, RtpStream stream, CallType type) {
        ByteBuffer datagram =
                protection.protect(Protection.Stream.SPEECH, stream.write(ue.unsentFrames, sent, ue.packetOut));
        if (datagram != null) ue.host().link().sendSpeech(speechTo, datagram, type);
    }

    void sendFloorControl(Ue ue, ByteBuffer message, CallType type) {
        ByteBuffer datagram = protection.protect(Protection.Stream.FLOOR_CONTROL, message);
        if (datagram != null) ue.host().link().sendFloorControl(floorTo, datagram, type);
    }

    /** False if the packet holds no speech in the agreed form. */
    boolean unpack(RtpPacket packet, AmrFrames into) {
        return packet.payloadType() == received.payloadType() && into.unpack(packet, received.octetAligned());
    }
}
