package io.talkaround.protocol.offnetwork.session;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.floorbench.FloorNotation;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.offnetwork.OffNetworkClient;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Three whole clients in one thread and in virtual time, on a link that allocates nothing itself. */
@SuppressWarnings("EnumOrdinal") // counting in a map would allocate
class AllocationTest {
    private static final long FRAME_NS = AmrFrames.FRAME_NS;
    private static final byte[] FRAME = Arrays.copyOf(new byte[] {0x14}, 33);
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private enum Channel {
        CALL_CONTROL,
        FLOOR_CONTROL,
        SPEECH
    }

    private static final class InFlight {
        final ByteBuffer bytes = ByteBuffer.allocate(2048);
        Radio from;
        Channel channel;
    }

    private static final int ROUNDS = 6;

    private final InFlight[] air = Stream.generate(InFlight::new).limit(64).toArray(InFlight[]::new);
    private final int[] notices = new int[Event.values().length];
    private final Radio a = new Radio("A", 0);
    private final Radio b = new Radio("B", 0);
    private final Radio c = new Radio("C", 9);
    private final Radio[] radios = {a, b, c};
    private int inFlight;
    private long nowNs;

    AllocationTest() throws IOException {}

    @Test
    void aLongBurstAllocatesNothing() throws Refusal {
        burst(100);
        int played = b.played;
        long allocated = leastAllocatedBy(() -> burst(1400));

        assertThat(b.played - played).isBetween(ROUNDS * 1390, ROUNDS * 1400);
        assertThat(allocated).isZero();
    }

    @Test
    void reportsAndRepeatsAllocateNothing() throws Refusal {
        burst(20);
        b.losesSpeech = true;
        burst(300);
        int played = b.played, packets = b.packets;
        long allocated = leastAllocatedBy(() -> burst(1000));

        assertThat(b.played - played).isGreaterThan((b.packets - packets) * 9 / 10);
        assertThat(allocated).isZero();
    }

    @Test
    void floorExchangesAllocateNothing() throws Refusal {
        burst(20);
        exchange();
        Arrays.fill(notices, 0);
        long allocated = leastAllocatedBy(() -> {
            for (int i = 0; i < 20; i++) exchange();
        });

        for (Event event : List.of(
                Event.FLOOR_GRANTED,
                Event.FLOOR_QUEUED,
                Event.FLOOR_OFFERED,
                Event.FLOOR_REVOKED,
                Event.FLOOR_DENIED,
                Event.FLOOR_IDLE)) {
            assertThat(notices[event.ordinal()]).as("%s", event).isGreaterThanOrEqualTo(20);
        }
        assertThat(allocated).isZero();
    }

    private interface Round {
        void play() throws Refusal;
    }

    /** Handing a method to the compiler may load classes on this thread, once. What the code allocates shows in every round. */
    private static long leastAllocatedBy(Round round) throws Refusal {
        long least = Long.MAX_VALUE;
        for (int i = 0; i < ROUNDS; i++) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            assertThat(before).as("the JVM counts").isPositive();
            before = THREADS.getCurrentThreadAllocatedBytes();
            round.play();
            least = Math.min(least, THREADS.getCurrentThreadAllocatedBytes() - before);
        }
        return least;
    }

    private void burst(int frames) throws Refusal {
        a.client.pressPtt();
        pass(frames);
        a.client.releasePtt();
        pass(15);
    }

    /** A takes the floor, B queues, C pre-empts and hands over to B, and A is denied while B has not yet spoken. */
    private void exchange() throws Refusal {
        a.client.pressPtt();
        pass(10);
        b.client.pressPtt();
        pass(2);
        b.client.releasePtt();
        b.client.askQueuePosition();
        pass(2);
        c.client.pressPtt();
        pass(5);
        a.client.releasePtt();
        c.client.releasePtt();
        pass(3);
        a.client.pressPtt();
        pass(2);
        a.client.releasePtt();
        b.client.pressPtt();
        pass(5);
        b.client.releasePtt();
        pass(5);
    }

    private void pass(int frames) {
        for (int frame = 0; frame < frames; frame++) {
            deliver();
            nowNs += FRAME_NS;
            for (Radio radio : radios) radio.tick(frame % 50 >= 40);
        }
        deliver();
    }

    private void deliver() {
        for (int i = 0; i < inFlight; i++) {
            for (Radio radio : radios) {
                if (radio != air[i].from) radio.receive(air[i]);
            }
        }
        inFlight = 0;
    }

    private final class Radio implements Link, SpeechInput, SpeechOutput {
        final InetAddress address;
        final OffNetworkClient client;
        MediaReceiver ports;
        boolean recording;
        boolean closing;
        boolean losesSpeech;
        int played, packets;

        Radio(String user, int priority) throws IOException {
            address = Setup.address("192.0.2." + (int) user.charAt(0));
            // The periodic announcement is call control, which may allocate: the first falls after these tests.
            Profile profile = new Setup()
                    .ownPriority(priority)
                    .with(TimerName.TFG2, 65_000)
                    .with(TimerName.T206, 60_000)
                    .profile(user);
            Host host = new Host(
                    this,
                    this,
                    notice -> notices[notice.event().ordinal()]++,
                    () -> 1_700_000_000,
                    new Random(user.charAt(0)),
                    () -> null);
            client = new OffNetworkClient(Parts.of(profile, host, null, mode -> {}), this, FloorNotation.ssrc(user));
        }

        void tick(boolean pause) {
            client.setTime(nowNs);
            if (recording) client.onCapturedFrame(FRAME, FRAME.length, pause);
            if (closing) client.onCaptureEnded();
            closing = false;
            client.runTimers();
        }

        void receive(InFlight datagram) {
            ByteBuffer bytes = datagram.bytes.position(0);
            switch (datagram.channel) {
                case CALL_CONTROL -> client.onCallControl(bytes, datagram.from.address);
                case FLOOR_CONTROL -> ports.onFloorControl(bytes);
                case SPEECH -> {
                    if (!losesSpeech || packets++ % 10 < 7) ports.onSpeech(bytes);
                }
            }
            ports.onDrained();
        }

        private void send(Channel channel, ByteBuffer bytes) {
            InFlight datagram = air[inFlight++];
            datagram.from = this;
            datagram.channel = channel;
            datagram.bytes.clear().put(bytes).flip();
        }

        @Override
        public InetAddress address() {
            return address;
        }

        @Override
        public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
            send(Channel.CALL_CONTROL, message);
        }

        @Override
        public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {
            send(Channel.FLOOR_CONTROL, message);
        }

        @Override
        public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
            send(Channel.SPEECH, packet);
        }

        @Override
        public void listen(MediaAddress at, MediaReceiver receiver) {
            if (at.equals(Setup.PORTS)) ports = receiver;
        }

        @Override
        public void stopListening(MediaAddress at) {}

        @Override
        public void open(int mode) {
            recording = true;
            closing = false;
        }

        @Override
        public void setMode(int mode) {}

        @Override
        public void close() {
            recording = false;
            closing = true;
        }

        @Override
        public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
            played++;
        }

        @Override
        public void endOfBurst(int ssrc) {}
    }
}
