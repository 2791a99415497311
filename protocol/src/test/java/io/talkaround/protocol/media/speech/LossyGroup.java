package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.offnetwork.OffNetworkClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/** Whole clients in one group, in virtual time. Each frame carries its number, and each radio has its own luck. */
final class LossyGroup {
    /** Speech bits by mode (TS 26.201 table 2). */
    private static final int[] BITS = {132, 177, 253, 285, 317, 365, 397, 461, 477};

    private static final long MS = 1_000_000;

    @SuppressWarnings("ArrayRecordComponent")
    record Sent(long atMs, Radio from, boolean speech, byte[] octets) {
        boolean isReport() {
            return !speech && octets[1] == (byte) 201;
        }

        /** The frame types of an octet-aligned payload (RFC 4867 4.4.2). */
        List<Integer> types() {
            List<Integer> types = new ArrayList<>();
            for (int at = 13; types.isEmpty() || octets[at - 1] < 0; at++) types.add(octets[at] >> 3 & 15);
            return types;
        }

        long copies() {
            return types().stream().filter(type -> type != 15).count();
        }
    }

    private record Arrival(long atMs, long order, Runnable action) {}

    final List<Radio> radios = new ArrayList<>();
    final List<Sent> air = new ArrayList<>();
    final Random random = new Random(7);

    /** When a packet that is sent at a given time arrives. */
    LongUnaryOperator arrivalMs = now -> now + 2;

    long nowMs;

    private final Queue<Arrival> inFlight =
            new PriorityQueue<>(Comparator.comparingLong(Arrival::atMs).thenComparingLong(Arrival::order));
    private long order;

    LossyGroup(int count, Speech speech) {
        this(count, speech, 8);
    }

    LossyGroup(int count, Speech speech, int queueSize) {
        while (radios.size() < count) radios.add(new Radio(radios.size(), speech, queueSize));
        say(radios.get(0), 500); // The call is set up on a clean link.
        air.clear();
    }

    void pass(long ms) {
        for (long until = nowMs + ms; nowMs < until; ) {
            nowMs++;
            for (Radio radio : radios) radio.client.setTime(nowMs * MS);
            while (!inFlight.isEmpty() && inFlight.peek().atMs <= nowMs)
                inFlight.remove().action.run();
            for (Radio radio : radios) radio.tick();
        }
    }

    /** Returns the burst's packets. */
    List<Sent> say(Radio radio, long ms) {
        int from = air.size();
        radio.spoken = 0;
        radios.forEach(each -> each.played.clear());
        try {
            radio.client.pressPtt();
        } catch (Refusal refusal) {
            throw new AssertionError(refusal);
        }
        pass(ms);
        radio.client.releasePtt();
        radio.client.onCaptureEnded();
        pass(1500);
        return air.subList(from, air.size()).stream().filter(Sent::speech).toList();
    }

    List<Sent> reports() {
        return air.stream().filter(Sent::isReport).toList();
    }

    /** Of IPv4, in the busiest second. */
    static double peakKbps(List<Sent> packets) {
        Map<Long, Integer> octets = new HashMap<>();
        packets.forEach(sent -> octets.merge(sent.atMs / 1000, 28 + sent.octets.length, Integer::sum));
        return octets.values().stream().max(Integer::compare).orElse(0) * 8 / 1000.0;
    }

    final class Radio implements Link, SpeechInput, SpeechOutput {
        final int ssrc;
        final OffNetworkClient client;
        final List<Integer> played = new ArrayList<>();
        final List<Long> endsMs = new ArrayList<>();
        MediaReceiver ports;
        int spoken, repaired, mostFramesLate;

        /** Of speech and reports. Floor control and call control arrive, since other tests lose those. */
        BooleanSupplier loses = () -> false;

        private boolean recording;
        private int mode;

        Radio(int number, Speech speech, int queueSize) {
            ssrc = 1000 + number;
            Profile plain = new Setup()
                    .queueSize(queueSize)
                    .with(TimerName.T206, 600_000)
                    .profile("A");
            Profile profile = new Profile(
                    Profile.plain(McpttId.of("sip:r" + number + "@x.org"), plain.groups())
                            .user(),
                    plain.groups(),
                    255,
                    plain.privateCalls(),
                    speech,
                    plain.timing());
            Host host =
                    new Host(this, this, notice -> {}, () -> 1_700_000_000, new SplittableRandom(number), () -> null);
            try {
                client = new OffNetworkClient(Parts.of(profile, host, null, mode -> {}), this, ssrc);
            } catch (IOException impossible) {
                throw new AssertionError(impossible);
            }
        }

        void loseInRuns(double share, int run) {
            boolean[] bad = {false};
            loses = () -> bad[0] = random.nextDouble() < (bad[0] ? 1 - 1.0 / run : share / (1 - share) / run);
        }

        private void tick() {
            if (recording && nowMs % 20 == 0) {
                byte[] frame = new byte[1 + (BITS[mode] + 7) / 8];
                ByteBuffer.wrap(frame).put((byte) (mode << 3 | 4)).putInt(spoken++);
                client.onCapturedFrame(frame, frame.length, false);
            }
            client.runTimers();
        }

        private void send(Consumer<Radio> arrival) {
            inFlight.add(new Arrival(arrivalMs.applyAsLong(nowMs), order++, () -> {
                for (Radio other : radios) if (other != this) arrival.accept(other);
            }));
        }

        private void sendMedia(boolean speech, ByteBuffer packet) {
            Sent sent = new Sent(nowMs, this, speech, Wire.octets(packet));
            air.add(sent);
            send(other -> {
                if ((speech || sent.isReport()) && other.loses.getAsBoolean()) return;
                if (speech) other.ports.onSpeech(Wire.datagram(sent.octets));
                else other.ports.onFloorControl(Wire.datagram(sent.octets));
                other.ports.onDrained();
            });
        }

        @Override
        public InetAddress address() {
            return Setup.address("192.0.2." + (ssrc - 999));
        }

        @Override
        public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
            byte[] octets = Wire.octets(message);
            send(other -> other.client.onCallControl(Wire.datagram(octets), address()));
        }

        @Override
        public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {
            sendMedia(false, message);
        }

        @Override
        public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
            sendMedia(true, packet);
        }

        @Override
        public void listen(MediaAddress at, MediaReceiver receiver) {
            if (at.equals(Setup.PORTS)) ports = receiver;
        }

        @Override
        public void stopListening(MediaAddress at) {}

        @Override
        public void open(int first) {
            recording = true;
            mode = first;
        }

        @Override
        public void setMode(int next) {
            mode = next;
        }

        @Override
        public void close() {
            recording = false;
        }

        @Override
        public void play(int talker, int rtpTimestamp, byte[] frame, int length) {
            played.add(length == 1 ? -1 : ByteBuffer.wrap(frame).getInt(1));
        }

        @Override
        public void playRepeat(int talker, int rtpTimestamp, byte[] frame, int length, int framesLate) {
            repaired++;
            mostFramesLate = Math.max(mostFramesLate, framesLate);
            play(talker, rtpTimestamp, frame, length);
        }

        @Override
        public void endOfBurst(int talker) {
            endsMs.add(nowMs);
        }
    }
}
