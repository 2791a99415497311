package io.talkaround.firmware.buttons;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.mmi.Verb;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.offnetwork.OffNetworkClient;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The driver and the protocol together, with a talk limit of 55 s and 5 s. */
class JammedPttTest implements Link, SpeechInput, SpeechOutput {
    private final Bench bench = new Bench();
    private final List<Event> events = new ArrayList<>();
    private OffNetworkClient client;
    private boolean recording;
    private boolean ending;
    private int packets;

    @Test
    void aJammedPttIsWarnedLosesTheFloorAndAsksAgainOnlyAfterARealRelease() throws Exception {
        Host host = new Host(
                this,
                this,
                notice -> events.add(notice.event()),
                () -> 1_800_000_000,
                new SplittableRandom(1),
                () -> null);
        client = new OffNetworkClient(Parts.of(bench.codeplug().profile(), host, null, mode -> {}), this, 1);
        bench.core = command -> {
            try {
                if (command.verb() == Verb.PTT_DOWN) client.pressPtt();
                else client.releasePtt();
            } catch (Refusal refusal) {
                throw new AssertionError(refusal);
            }
        };
        bench.boot("ptt.line = 'GPIO17'");
        bench.close("GPIO17");
        pass(54);
        assertThat(client.isTransmitting()).isTrue();
        assertThat(events).doesNotContain(Event.TALK_LIMIT_WARNING);
        pass(5);
        assertThat(client.isTransmitting()).isTrue();
        assertThat(events).contains(Event.TALK_LIMIT_WARNING);
        pass(4);
        assertThat(recording).isFalse();

        packets = 0;
        bench.open("GPIO17"); // the jam shifts for a moment
        bench.pass(20);
        bench.close("GPIO17");
        pass(120);
        assertThat(packets).isZero();
        assertThat(client.isTransmitting()).isFalse();
        assertThat(bench.told)
                .hasSize(2)
                .last()
                .asString()
                .startsWith("120000 fault The button ptt (GPIO17) has been down");

        bench.open("GPIO17");
        pass(1);
        bench.close("GPIO17");
        pass(2);
        assertThat(packets).isPositive();
    }

    private void pass(int seconds) {
        byte[] frame = new byte[33];
        frame[0] = 0x14; // 12.65 kbit/s
        for (int i = 0; i < seconds * 50; i++) {
            client.setTime(bench.kernel.nowNs);
            bench.pass(20);
            client.setTime(bench.kernel.nowNs);
            if (recording) client.onCapturedFrame(frame, frame.length, false);
            if (ending) {
                ending = false;
                client.onCaptureEnded();
            }
            client.runTimers();
        }
    }

    @Override
    public InetAddress address() {
        return InetAddress.getLoopbackAddress();
    }

    @Override
    public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
        packets++;
    }

    @Override
    public void open(int mode) {
        recording = true;
    }

    @Override
    public void close() {
        ending = recording;
        recording = false;
    }

    @Override
    public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {}

    @Override
    public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {}

    @Override
    public void listen(MediaAddress at, MediaReceiver receiver) {}

    @Override
    public void stopListening(MediaAddress at) {}

    @Override
    public void setMode(int mode) {}

    @Override
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {}

    @Override
    public void endOfBurst(int ssrc) {}
}
