package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.media.speech.SpeechPath;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The latest speech of one voice that has come before its call or its floor was known, because a message was lost. It
 * is played once they are, ahead of that voice's next packet.
 */
final class KeptSpeech {
    private static final long KEPT_FOR_NS = 2_000_000_000;
    private static final long SAME_BURST_NS = 800_000_000;
    /** That long at 80 kbit/s. */
    private static final int OCTETS = 20_000;
    /** Before each packet are its time of arrival and its length. */
    private static final int HEADER_OCTETS = Long.BYTES + Short.BYTES;

    private static final Duration NEXT_PACKET_WITHIN = Duration.ofMillis(100);

    private final Timers timers;
    private final Tally tally;
    private final Timer noMore;
    private final ByteBuffer store = ByteBuffer.allocate(OCTETS),
            view = store.duplicate(),
            lastView = store.duplicate();
    private final RtpPacket packet = new RtpPacket();
    private final AmrFrames frames = new AmrFrames();
    private @Nullable MediaPorts ports;
    private long ssrc, sinceNs, heardNs;
    private int oldest, newest, end;
    private boolean goesOn, released;

    KeptSpeech(Timers timers, Tally tally) {
        this.timers = timers;
        this.tally = tally;
        noMore = timers.timer("kept speech", NEXT_PACKET_WITHIN, () -> {
            if (ports != null) ports.playKept();
        });
    }

    /** A voice that is still heard keeps its place. */
    void add(MediaPorts at, long voice, ByteBuffer datagram) {
        long nowNs = timers.nowNs();
        if (!isContinuedBy(at, voice)) {
            if (ports != null && isFresh()) return;
            ports = at;
            ssrc = voice;
            sinceNs = nowNs;
            oldest = end = 0;
            goesOn = released = false;
        }
        heardNs = nowNs;
        if (end > 0 && packetAt(newest).equals(datagram)) return;
        goesOn = end > 0;
        makeRoom(HEADER_OCTETS + datagram.remaining());
        newest = end;
        store.putLong(newest, nowNs).putShort(newest + Long.BYTES, (short) datagram.remaining());
        store.put(newest + HEADER_OCTETS, datagram, datagram.position(), datagram.remaining());
        end = after(newest);
    }

    private void makeRoom(int octets) {
        if (end + octets <= OCTETS) return;
        while (end - oldest + octets > OCTETS) oldest = after(oldest);
        System.arraycopy(store.array(), oldest, store.array(), 0, end - oldest);
        end -= oldest;
        oldest = 0;
    }

    private int after(int entry) {
        return entry + HEADER_OCTETS + store.getShort(entry + Long.BYTES);
    }

    private ByteBuffer packetAt(int entry) {
        return view.clear().position(entry + HEADER_OCTETS).limit(after(entry));
    }

    boolean isOf(MediaPorts at, long voice) {
        return ports == at && ssrc == voice && timers.nowNs() - heardNs < KEPT_FOR_NS;
    }

    private boolean isFresh() {
        return timers.nowNs() - heardNs < noMore.valueNs();
    }

    private boolean isContinuedBy(MediaPorts at, long voice) {
        return isOf(at, voice) && (released ? isFresh() : timers.nowNs() - heardNs < SAME_BURST_NS);
    }

    /** A burst begins, so what is kept is out of date, unless it has just overtaken that news. */
    void onFloorTaken(MediaPorts at, long voice) {
        if (voice != ssrc || !isFresh()) forget(at);
    }

    /** Whether more than a stray packet has come on these ports, and its beginning could still be played. */
    boolean waitsAt(MediaPorts at) {
        return ports == at && goesOn && timers.nowNs() - sinceNs < KEPT_FOR_NS;
    }

    void onReleased() {
        released = true;
    }

    boolean isReleased() {
        return released;
    }

    /** A call has been joined on these ports. If the talker has finished, no packet will come to set the rest off. */
    void onJoined(MediaPorts at) {
        if (ports == at) noMore.start();
    }

    /** Gives out the last packet, to be delivered as if it had just come. Null unless there is more than a stray one. */
    @Nullable
    ByteBuffer newest(MediaPorts at) {
        if (!isOf(at, ssrc) || !goesOn) return null;
        heardNs = timers.nowNs();
        return lastView.clear().position(newest + HEADER_OCTETS).limit(end);
    }

    /** That voice is about to be played. What is kept of it goes first, and what is kept of another is out of date. */
    void playBefore(long voice, MediaPorts at, MediaSession call, AmrFormat format, SpeechPath speech) {
        for (int entry = isContinuedBy(at, voice) ? oldest : end; entry < end; entry = after(entry)) {
            if (timers.nowNs() - store.getLong(entry) < KEPT_FOR_NS
                    && !packetAt(entry).equals(at.inHand())
                    && packet.wrap(packetAt(entry))
                    && packet.payloadType() == format.payloadType()
                    && frames.unpack(packet, format.octetAligned())) {
                tally.count(Tally.Of.RECOVERED_SPEECH);
                speech.onSpeech(call, packet, frames);
            }
        }
        forget(at);
    }

    void forget(MediaPorts at) {
        if (ports != at) return;
        ports = null;
        noMore.stop();
    }
}
