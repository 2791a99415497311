package io.talkaround.protocol.fuzz;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.offnetwork.ClientBuilder;
import io.talkaround.protocol.offnetwork.OffNetworkClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;

/** An off-network radio that takes a fuzzer's steps. The first octet of each says whether it is a packet or a command. */
final class DirectRadio implements Link, SpeechInput, SpeechOutput {
    static final byte CALL_CONTROL = 0,
            FLOOR = 1,
            SPEECH = 2,
            PRESS = 3,
            RELEASE = 4,
            WAIT = 5,
            SPEAK = 6,
            EMERGENCY = 7,
            PRIVATE = 8,
            BROADCAST = 9,
            ALERT = 10,
            HANG_UP = 11,
            DOWNGRADE = 12;

    /** As steps for another radio. */
    final List<byte[]> sent = new ArrayList<>();

    private final Map<MediaAddress, MediaReceiver> receivers = new LinkedHashMap<>();
    private final OffNetworkClient client;
    private final String name;
    private long nowNs;

    DirectRadio(String name) throws IOException {
        this.name = name;
        client = new ClientBuilder("sip:" + name + "@x")
                .group("fire", "sip:f@x", Setup.PORTS)
                .build(
                        this,
                        this,
                        this,
                        notice -> {},
                        () -> 1_700_000_000 + nowNs / 1_000_000_000,
                        new Random(name.hashCode()));
    }

    void take(byte[] step) {
        if (step.length == 0) return;
        ByteBuffer packet = ByteBuffer.wrap(step, 1, step.length - 1);
        try {
            switch (step[0] & 0x0F) {
                case CALL_CONTROL -> client.onCallControl(packet, Setup.address("192.0.2.9"));
                case FLOOR, SPEECH -> deliver(step[0], packet);
                case PRESS -> client.pressPtt();
                case RELEASE -> {
                    client.releasePtt();
                    client.onCaptureEnded();
                }
                case SPEAK -> client.onCapturedFrame(Arrays.copyOf(new byte[] {0x04}, 18), 18, false);
                case EMERGENCY -> client.upgrade(CallType.EMERGENCY);
                case PRIVATE -> client.callPrivate(McpttId.of(name.equals("a") ? "sip:b@x" : "sip:a@x"));
                case BROADCAST -> client.callBroadcast("fire");
                case ALERT -> client.raiseAlert("fire");
                case HANG_UP -> client.hangUp();
                case DOWNGRADE -> client.downgrade();
                default -> pass(step.length < 2 ? 200 : 50 * (step[1] & 0xFF));
            }
        } catch (Refusal refused) {
            // As the user would be told.
        }
    }

    private void deliver(byte kind, ByteBuffer packet) {
        List<MediaReceiver> open = List.copyOf(receivers.values());
        MediaReceiver ports = open.get((kind >> 4 & 0x0F) % open.size());
        if ((kind & 0x0F) == FLOOR) ports.onFloorControl(packet);
        else ports.onSpeech(packet);
        ports.onDrained();
    }

    private void pass(long ms) {
        long untilNs = nowNs + ms * 1_000_000;
        do {
            nowNs = Math.max(nowNs, Math.min(untilNs, client.nextDeadlineNs()));
            client.setTime(nowNs);
            client.runTimers();
        } while (nowNs < untilNs);
        client.status();
    }

    private void send(int kind, InetSocketAddress to, ByteBuffer packet) {
        int ports = kind == CALL_CONTROL || to.getAddress().isMulticastAddress() ? 0 : 0x10;
        sent.add(Corpus.bytes(ByteBuffer.allocate(1 + packet.remaining())
                .put((byte) (kind | ports))
                .put(packet)
                .flip()));
    }

    @Override
    public InetAddress address() {
        return Setup.address("192.0.2.1");
    }

    @Override
    public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        send(CALL_CONTROL, to, message);
    }

    @Override
    public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        send(FLOOR, to, message);
    }

    @Override
    public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
        send(SPEECH, to, packet);
    }

    @Override
    public void listen(MediaAddress at, MediaReceiver receiver) {
        receivers.put(at, receiver);
    }

    @Override
    public void stopListening(MediaAddress at) {
        receivers.remove(at);
    }

    @Override
    public void open(int mode) {}

    @Override
    public void setMode(int mode) {}

    @Override
    public void close() {}

    @Override
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
        Objects.checkFromIndexSize(0, length, frame.length);
    }

    @Override
    public void endOfBurst(int ssrc) {}
}
