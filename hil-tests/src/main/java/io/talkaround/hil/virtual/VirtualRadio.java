package io.talkaround.hil.virtual;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.offnetwork.DirectBearer;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.security.srtp.Vault;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A client with a link, microphone and speaker that its owner works by hand. */
public final class VirtualRadio {
    /** Where everything that the radio does goes. */
    public interface Surroundings {
        long utcSeconds();

        void onSent(Datagram datagram);

        /** The notice is reused: copy what is to be kept. */
        void onNotice(Notice notice);

        void onPlayed(int ssrc);

        /** The same, with what was played. The array is reused. */
        default void onFramePlayed(int ssrc, int rtpTimestamp, byte[] frame) {}

        default void onBurstEnded(int ssrc) {}

        default @Nullable Octets location() {
            return null;
        }

        /** See {@link Link#mayBeSlow}. */
        default boolean mayBeSlow() {
            return false;
        }

        /** Whether another program holds these ports. */
        default boolean isTaken(MediaAddress ports) {
            return false;
        }

        default boolean hasDirectLink() {
            return true;
        }

        /** The time to attach a network bearer. */
        default void equip(Parts radio) {}
    }

    /** A frame of AMR-WB mode 2 in storage format; nothing here decodes it. */
    private static final byte[] FRAME = Arrays.copyOf(new byte[] {0x14}, 33);

    private final InetAddress address;
    private final Surroundings surroundings;
    private final Set<InetAddress> groups = new HashSet<>();
    private final Map<MediaAddress, MediaReceiver> receivers = new LinkedHashMap<>();
    private final Parts parts;
    private final Client client;
    private final @Nullable DirectBearer direct;
    private boolean microphoneOpen;
    private boolean microphoneClosing;

    public VirtualRadio(
            Profile profile, int ssrc, InetAddress address, RandomGenerator random, Surroundings surroundings) {
        this(profile, ssrc, address, random, null, surroundings);
    }

    VirtualRadio(
            Profile profile,
            int ssrc,
            InetAddress address,
            RandomGenerator random,
            @Nullable Vault vault,
            Surroundings surroundings) {
        this.address = address;
        this.surroundings = surroundings;
        profile.groups().forEach(group -> groups.add(group.media().address()));
        Devices devices = new Devices();
        Host host = new Host(
                devices, devices, surroundings::onNotice, surroundings::utcSeconds, random, surroundings::location);
        parts = Parts.of(profile, host, vault, mode -> {});
        client = new Client(parts);
        try {
            direct = surroundings.hasDirectLink() ? new DirectBearer(parts, devices, ssrc) : null;
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        surroundings.equip(parts);
        if (direct != null) direct.setLink(true);
    }

    public Client client() {
        return client;
    }

    public Parts parts() {
        return parts;
    }

    public DirectBearer direct() {
        return requireNonNull(direct);
    }

    /** What the radio has learnt of the link. */
    public long linkHoldNs() {
        return parts.timers().link().holdNs();
    }

    public boolean isMicrophoneOpen() {
        return microphoneOpen;
    }

    /** Delivers 20 ms of speech, if the microphone is open. */
    public void speak(boolean pause) {
        if (microphoneOpen) client.onCapturedFrame(FRAME, FRAME.length, pause);
    }

    /** The same, with a frame that {@link #markOf} tells from all others. */
    public void speak(boolean pause, long mark) {
        if (microphoneOpen)
            client.onCapturedFrame(
                    ByteBuffer.wrap(FRAME.clone()).putLong(1, mark).array(), FRAME.length, pause);
    }

    /** 0 if the frame has none. */
    public static long markOf(byte[] frame) {
        return AmrFrames.typeOf(frame) == AmrFrames.typeOf(FRAME)
                ? ByteBuffer.wrap(frame).getLong(1)
                : 0;
    }

    /** Reports the end of a recording that the client has closed. Until then the client keeps the floor. */
    public void finishRecording() {
        if (!microphoneClosing) return;
        microphoneClosing = false;
        client.onCaptureEnded();
    }

    /** Takes the datagram if the radio listens where it is addressed to. */
    public void receive(Datagram datagram) {
        InetAddress to = datagram.to().getAddress();
        int port = datagram.to().getPort();
        if (port == MonpMessage.PORT) {
            if (to.equals(address) || groups.contains(to)) direct().onCallControl(datagram.payload(), datagram.from());
            return;
        }
        for (Map.Entry<MediaAddress, MediaReceiver> open : List.copyOf(receivers.entrySet())) {
            if (!open.getKey().address().equals(to)) continue;
            if (port == open.getKey().speechPort()) open.getValue().onSpeech(datagram.payload());
            if (port == open.getKey().floorPort()) open.getValue().onFloorControl(datagram.payload());
            open.getValue().onDrained();
        }
    }

    private final class Devices implements Link, SpeechInput, SpeechOutput {
        @Override
        public InetAddress address() {
            return address;
        }

        @Override
        public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
            send(Datagram.Channel.CALL_CONTROL, to, message, type);
        }

        @Override
        public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {
            send(Datagram.Channel.FLOOR_CONTROL, to, message, type);
        }

        @Override
        public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
            send(Datagram.Channel.SPEECH, to, packet, type);
        }

        private void send(Datagram.Channel channel, InetSocketAddress to, ByteBuffer bytes, CallType type) {
            surroundings.onSent(new Datagram(
                    channel,
                    address,
                    to,
                    ByteBuffer.allocate(bytes.remaining()).put(bytes).flip(),
                    type));
        }

        @Override
        public void listen(MediaAddress at, MediaReceiver receiver) throws IOException {
            if (surroundings.isTaken(at)) throw new IOException("Port " + at.speechPort() + " is in use.");
            receivers.put(at, receiver);
        }

        @Override
        public void stopListening(MediaAddress at) {
            receivers.remove(at);
        }

        @Override
        public boolean mayBeSlow() {
            return surroundings.mayBeSlow();
        }

        @Override
        public void open(int mode) {
            microphoneOpen = true;
            microphoneClosing = false;
        }

        @Override
        public void setMode(int mode) {
            // The frames are stand-ins, whatever the mode.
        }

        @Override
        public void close() {
            microphoneClosing = microphoneOpen;
            microphoneOpen = false;
        }

        @Override
        public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
            surroundings.onPlayed(ssrc);
            surroundings.onFramePlayed(ssrc, rtpTimestamp, frame);
        }

        @Override
        public void endOfBurst(int ssrc) {
            surroundings.onBurstEnded(ssrc);
        }
    }
}
