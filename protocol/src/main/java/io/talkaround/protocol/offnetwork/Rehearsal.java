package io.talkaround.protocol.offnetwork;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Two radios take turns in a call that goes nowhere, so that the first real press finds its code loaded and linked. */
public final class Rehearsal implements Link, SpeechInput, SpeechOutput {
    private static final byte[] FRAME = Arrays.copyOf(new byte[] {0x04}, 18);
    private static final InetAddress HERE = InetAddress.getLoopbackAddress();
    private static final MediaAddress GROUP =
            new MediaAddress(IpLiteral.parse("239.255.0.1").orElseThrow(), 2, 4);
    private static final long STEP_NS = 20_000_000;

    private final Queue<Consumer<Rehearsal>> sent = new ArrayDeque<>();
    private final OffNetworkClient client;
    private @Nullable MediaReceiver ports;
    private int played;

    private Rehearsal(String user, RandomGenerator random) throws IOException {
        client = new ClientBuilder(user)
                .group("group", "sip:group@rehearsal.invalid", GROUP)
                .build(this, this, this, notice -> {}, () -> 0, random);
    }

    /** Returns whether each has heard the other. */
    public static boolean run(RandomGenerator random) {
        try {
            List<Rehearsal> both = List.of(
                    new Rehearsal("sip:a@rehearsal.invalid", random), new Rehearsal("sip:b@rehearsal.invalid", random));
            long nowNs = 0;
            for (Rehearsal talker : both) {
                talker.client.pressPtt();
                for (int step = 0; step < 20; step++, nowNs += STEP_NS) {
                    talker.client.onCapturedFrame(FRAME, FRAME.length, false);
                    if (step == 10) talker.client.releasePtt();
                    if (step == 10) talker.client.onCaptureEnded();
                    both.get(0).advance(nowNs, both.get(1));
                    both.get(1).advance(nowNs, both.get(0));
                }
            }
            return both.get(0).played > 0 && both.get(1).played > 0;
        } catch (IOException | Refusal impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private void advance(long nowNs, Rehearsal other) {
        client.setTime(nowNs);
        while (!other.sent.isEmpty()) other.sent.remove().accept(this);
        requireNonNull(ports).onDrained();
        client.runTimers();
    }

    private static ByteBuffer copy(ByteBuffer datagram) {
        return ByteBuffer.allocateDirect(datagram.remaining()).put(datagram).flip();
    }

    @Override
    public InetAddress address() {
        return HERE;
    }

    @Override
    public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        ByteBuffer datagram = copy(message);
        sent.add(other -> other.client.onCallControl(datagram, HERE));
    }

    @Override
    public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        ByteBuffer datagram = copy(message);
        sent.add(other -> requireNonNull(other.ports).onFloorControl(datagram));
    }

    @Override
    public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
        ByteBuffer datagram = copy(packet);
        sent.add(other -> requireNonNull(other.ports).onSpeech(datagram));
    }

    @Override
    public void listen(MediaAddress at, MediaReceiver receiver) {
        if (at.equals(GROUP)) ports = receiver;
    }

    @Override
    public void stopListening(MediaAddress at) {}

    @Override
    public void open(int mode) {}

    @Override
    public void setMode(int mode) {}

    @Override
    public void close() {}

    @Override
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
        played++;
    }

    @Override
    public void endOfBurst(int ssrc) {}
}
