package io.talkaround.firmware.link;

import io.talkaround.firmware.pcap.Tap;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.monp.MonpMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The direct link on the core thread. It sends from the radio's own three ports, and listens on those and the groups'. */
public final class UdpLink implements Link {
    /** About what a socket's buffer holds. A flood on one port then cannot starve the rest of the radio. */
    private static final int READS_PER_CYCLE = 256;

    private static final int MAX_DATAGRAM = 65_535;

    private final EventLoop loop;

    private final Consumer<String> fault;
    private final Attachment attachment;
    private final Port callControl;
    private final MediaPair own;
    private final List<Port> callControlPorts = new ArrayList<>();
    private final Map<MediaAddress, MediaPair> groupMedia = new HashMap<>();
    private final ByteBuffer signallingIn = ByteBuffer.allocateDirect(MAX_DATAGRAM);
    private final ByteBuffer speechIn = ByteBuffer.allocateDirect(MAX_DATAGRAM);

    private BiConsumer<ByteBuffer, InetAddress> onCallControl = (datagram, from) -> {};
    private Tap tap = Tap.NONE;
    private boolean failing;
    private long sent;
    private long received;
    private long unsent;
    private long unexpected;

    /** Throws with a sentence for the user. */
    public UdpLink(Attachment attachment, Profile profile, EventLoop loop, Consumer<String> fault) throws IOException {
        this.attachment = attachment;
        this.loop = loop;

        this.fault = fault;
        PrivateCalls ports = profile.privateCalls();
        // Not shared, so that two radios with one address find out now and not in a private call.
        own = new MediaPair(new MediaAddress(address(), ports.speechPort(), ports.floorPort()), false);
        callControl = openCallControl(address());
        Set<InetAddress> joined = new HashSet<>();
        for (Group group : profile.groups()) {
            if (joined.add(group.media().address()))
                openCallControl(group.media().address());
        }
    }

    public void tap(Tap observer) {
        tap = observer;
    }

    public void onCallControl(BiConsumer<ByteBuffer, InetAddress> receiver) {
        onCallControl = receiver;
    }

    @Override
    public InetAddress address() {
        return attachment.address();
    }

    @Override
    public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        send(callControl, to, message);
    }

    @Override
    public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        send(own.floor, to, message);
    }

    @Override
    public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
        send(own.speech, to, packet);
    }

    @Override
    public void listen(MediaAddress at, MediaReceiver receiver) throws IOException {
        if (!at.address().isMulticastAddress()) {
            own.receiver = receiver;
            return;
        }
        MediaPair pair = new MediaPair(at, true);
        pair.receiver = receiver;
        groupMedia.put(at, pair);
    }

    @Override
    public void stopListening(MediaAddress at) {
        MediaPair pair = groupMedia.remove(at);
        if (pair == null) own.receiver = null;
        else pair.close();
    }

    public Map<String, Long> counters() {
        return Map.of("sent", sent, "received", received, "unsent", unsent, "unexpected", unexpected);
    }

    public void close() {
        callControlPorts.forEach(Port::close);
        groupMedia.values().forEach(MediaPair::close);
        own.close();
    }

    private Port openCallControl(InetAddress address) throws IOException {
        Port port = new Port(attachment, new InetSocketAddress(address, MonpMessage.PORT), true);
        callControlPorts.add(port);
        loop.watch(EventLoop.Turn.CALL_CONTROL, () -> readCallControl(port), port.channel());
        return port;
    }

    private void readCallControl(Port port) {
        for (int i = 0; i < READS_PER_CYCLE; i++) {
            InetSocketAddress from = receive(port, signallingIn);
            if (from == null) return;
            onCallControl.accept(signallingIn, from.getAddress());
        }
    }

    private void send(Port from, InetSocketAddress to, ByteBuffer datagram) {
        tap.onDatagram(from.local(), to, datagram);
        try {
            if (from.channel().send(datagram, to) > 0) sent++;
            else unsent++;
            failing = false;
        } catch (IOException | UnsupportedAddressTypeException trouble) {
            unsent++;
            if (!failing) {
                fault.accept("Nothing can be sent to " + IpLiteral.format(to.getAddress()) + " on "
                        + attachment.device().getName() + ": " + trouble.getMessage() + ". Check the link.");
            }
            failing = true;
        }
    }

    /** The sender of the next datagram that is not a copy of one of ours; null if there is none. */
    private @Nullable InetSocketAddress receive(Port port, ByteBuffer into) {
        try {
            while (port.channel().isOpen()) {
                InetSocketAddress from = (InetSocketAddress) port.channel().receive(into.clear());
                if (from == null) break;
                if (isOwn(from)) continue;
                received++;
                tap.onDatagram(from, port.local(), into.flip());
                return from;
            }
        } catch (IOException trouble) {
            fault.accept("UDP port " + port.local().getPort() + " cannot be read: " + trouble.getMessage() + ".");
        }
        return null;
    }

    /** Multicast loops back, as it must for other radios on this machine. */
    private boolean isOwn(InetSocketAddress from) {
        return from.equals(own.speech.local()) || from.equals(own.floor.local()) || from.equals(callControl.local());
    }

    /** Reads a speech and a floor control port in the order that {@link MediaReceiver} asks for. */
    private final class MediaPair implements Runnable {
        final Port speech;
        final Port floor;

        @Nullable
        MediaReceiver receiver;

        private int speechReadsLeft;

        MediaPair(MediaAddress at, boolean shared) throws IOException {
            speech = new Port(attachment, at.speech(), shared);
            try {
                floor = new Port(attachment, at.floor(), shared);
            } catch (IOException trouble) {
                speech.close();
                throw trouble;
            }
            loop.watch(EventLoop.Turn.MEDIA, this, speech.channel(), floor.channel());
        }

        @Override
        public void run() {
            MediaReceiver first = receiver;
            speechReadsLeft = READS_PER_CYCLE;
            readSpeech();
            for (int i = 0; i < READS_PER_CYCLE && receive(floor, signallingIn) != null; i++) {
                readSpeech();
                if (receiver == null) unexpected++;
                else receiver.onFloorControl(signallingIn);
            }
            if (first != null) first.onDrained();
        }

        private void readSpeech() {
            for (; speechReadsLeft > 0 && receive(speech, speechIn) != null; speechReadsLeft--) {
                if (receiver == null) unexpected++;
                else receiver.onSpeech(speechIn);
            }
        }

        void close() {
            receiver = null;
            speech.close();
            floor.close();
        }
    }
}
