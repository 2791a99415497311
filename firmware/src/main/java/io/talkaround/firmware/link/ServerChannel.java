package io.talkaround.firmware.link;

import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.MediaReceiver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The two UDP ports of an on-network call. They are not read until the peer is known, so the kernel keeps what is early. */
public final class ServerChannel implements MediaChannel {
    /** RTP is to have an even port (RFC 3550 11), and the system gives any. */
    private static final int TRIES_FOR_AN_EVEN_PORT = 32;

    private final EventLoop loop;
    private final Traffic traffic;
    private final ToIntFunction<CallType> trafficClass;
    private final MediaPair pair;
    private final MediaAddress local;
    private @Nullable InetSocketAddress speechPeer;
    private @Nullable InetSocketAddress floorPeer;
    private @Nullable InetSocketAddress reportsPeer;

    public ServerChannel(
            InetAddress address,
            MediaReceiver receiver,
            ToIntFunction<CallType> trafficClass,
            EventLoop loop,
            Traffic traffic)
            throws IOException {
        this.loop = loop;
        this.traffic = traffic;
        this.trafficClass = trafficClass;
        Port speech = new Port(address);
        for (int i = 0; i < TRIES_FOR_AN_EVEN_PORT && speech.local().getPort() % 2 != 0; i++) {
            speech.close();
            speech = new Port(address);
        }
        Port floor;
        try {
            floor = new Port(address);
        } catch (IOException trouble) {
            speech.close();
            throw trouble;
        }
        local = new MediaAddress(
                address, speech.local().getPort(), floor.local().getPort());
        pair = new MediaPair(traffic, speech, floor);
        pair.deliverTo(receiver);
    }

    @Override
    public MediaAddress local() {
        return local;
    }

    @Override
    public void connect(InetSocketAddress speech, @Nullable InetSocketAddress floor) {
        boolean first = speechPeer == null;
        speechPeer = speech;
        floorPeer = floor;
        pair.takeOnly(speech::equals, from -> from.equals(floor) || from.equals(reportsPeer));
        try {
            if (first) pair.watch(loop);
        } catch (IOException closed) {
            throw new UncheckedIOException(closed);
        }
    }

    @Override
    public void connectReports(@Nullable InetSocketAddress reports) {
        reportsPeer = reports;
    }

    @Override
    public void sendReport(ByteBuffer datagram, CallType type) {
        if (reportsPeer != null) traffic.send(pair.floor(), reportsPeer, datagram, trafficClass.applyAsInt(type));
    }

    @Override
    public void sendSpeech(ByteBuffer packet, CallType type) {
        if (speechPeer != null) traffic.send(pair.speech(), speechPeer, packet, trafficClass.applyAsInt(type));
    }

    @Override
    public void sendFloorControl(ByteBuffer message, CallType type) {
        if (floorPeer != null) traffic.send(pair.floor(), floorPeer, message, trafficClass.applyAsInt(type));
    }

    @Override
    public void keepAlive() {
        sendSpeech(traffic.nothing, CallType.BASIC);
        sendFloorControl(traffic.nothing, CallType.BASIC);
    }

    @Override
    public void close() {
        pair.close();
    }
}
