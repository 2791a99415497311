package io.talkaround.protocol.floorbench;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The link, microphone, speaker and display of radio A. They only note what is done to them. */
public final class Devices implements Link, SpeechInput, SpeechOutput {
    /** Floor messages in {@link FloorNotation}, and "RTP". */
    public final List<String> sent = new ArrayList<>();
    /** Notices, and what the speaker is told. */
    public final List<String> user = new ArrayList<>();

    public final List<String> microphone = new ArrayList<>();
    public final List<Integer> playedTimestamps = new ArrayList<>();
    public final List<Datagram> datagrams = new ArrayList<>();
    public final Map<MediaAddress, MediaReceiver> listening = new HashMap<>();
    public final Set<MediaAddress> inUse = new HashSet<>();
    long nowMs;

    public record Datagram(long ms, InetSocketAddress to, ByteBuffer bytes, CallType type) {}

    void onNotice(Notice notice) {
        String event = notice.event().name().toLowerCase(Locale.ROOT).replace("floor_", "");
        user.add(event.replace('_', ' ')
                + (notice.user() == null
                        ? ""
                        : " " + FloorNotation.user(notice.user().toString()))
                + (notice.number() == 0 ? "" : " " + notice.number())
                + (notice.text() == null ? "" : " " + notice.text()));
    }

    @Override
    public InetAddress address() {
        return Setup.address("192.0.2.1");
    }

    @Override
    public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        keep(to, message, type);
        sent.add("MONP");
    }

    @Override
    public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        sent.add(FloorNotation.decode(keep(to, message, type)));
    }

    @Override
    public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
        keep(to, packet, type);
        sent.add("RTP");
    }

    private byte[] keep(InetSocketAddress to, ByteBuffer datagram, CallType type) {
        byte[] copy = new byte[datagram.remaining()];
        datagram.get(copy);
        datagrams.add(new Datagram(nowMs, to, ByteBuffer.wrap(copy), type));
        return copy;
    }

    @Override
    public void listen(MediaAddress at, MediaReceiver receiver) throws IOException {
        if (inUse.contains(at) || listening.containsKey(at)) throw new IOException("port in use");
        listening.put(at, receiver);
    }

    @Override
    public void stopListening(MediaAddress at) {
        assertThat(listening.remove(at)).isNotNull();
    }

    @Override
    public void open(int mode) {
        microphone.add("open " + mode);
    }

    @Override
    public void setMode(int mode) {
        microphone.add("mode " + mode);
    }

    @Override
    public void close() {
        microphone.add("close");
    }

    @Override
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
        user.add("plays " + FloorNotation.user(ssrc));
        playedTimestamps.add(rtpTimestamp);
    }

    @Override
    public void endOfBurst(int ssrc) {
        user.add("stops " + FloorNotation.user(ssrc));
    }
}
