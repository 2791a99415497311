package io.talkaround.protocol.media.rtp;

import java.nio.ByteBuffer;
import java.util.random.RandomGenerator;

/** Numbers and stamps the packets that this radio sends in one call (RFC 3550 5.1, RFC 4867 4.1). */
public final class RtpStream {
    private static final int NO_MODE = -1;

    private int ssrc;
    private final int ownTimestampAtZero;
    private int timestampAtZero;
    private int sequence;
    private long nextFrame;
    private boolean talkspurtStarts;
    private long firstOfTalkspurt = -1;
    private int lastMode = NO_MODE;
    private int requestedMode = AmrFormat.FASTEST_MODE;

    public RtpStream(long ssrc, RandomGenerator random) {
        this.ssrc = (int) ssrc;
        int drawn = random.nextInt();
        ownTimestampAtZero = timestampAtZero = RtpPacket.isRelayed(drawn) ? drawn + 1 : drawn;
        this.sequence = random.nextInt();
    }

    /** On-network the server may hand out the SSRC (TS 24.380 14.3.6). */
    public void useSsrc(long given) {
        ssrc = (int) given;
    }

    public long ssrc() {
        return Integer.toUnsignedLong(ssrc);
    }

    /** The timestamp runs on between talk bursts, and never back. */
    public void startBurst(long nowNs, boolean relayed) {
        timestampAtZero = relayed ? RtpPacket.asRelayed(ownTimestampAtZero) : ownTimestampAtZero;
        nextFrame = Math.max(nextFrame, nowNs / AmrFrames.FRAME_NS);
        startTalkspurt();
    }

    /** The next packet has the marker bit. */
    public void startTalkspurt() {
        talkspurtStarts = true;
    }

    /** Takes the CMR of a payload that has come by unicast. One outside the mode set is ignored (RFC 4867 4.3.1). */
    public void followRequestIn(AmrFrames received, AmrFormat format) {
        int mode = received.modeRequest();
        if (mode == AmrFrames.NO_MODE_REQUEST) forgetRequest();
        else if ((format.modeSet() & (1 << mode)) != 0) requestedMode = mode;
    }

    public void forgetRequest() {
        requestedMode = AmrFormat.FASTEST_MODE;
    }

    /** The fastest mode that the peer wants for now. */
    public int requestedMode() {
        return requestedMode;
    }

    /** The mode for a frame that was coded in {@code coded}, and has {@code ahead} others before it in its packet. */
    public int nextMode(int coded, int ahead, AmrFormat format) {
        int mode = format.modeNearest(coded);
        if (lastMode != NO_MODE && format.allows(lastMode)) {
            if (format.limits().evenChanges() && (nextFrame + ahead) % 2 != 0) mode = lastMode;
            else if (format.limits().neighbourChanges()) mode = format.step(lastMode, mode);
        }
        lastMode = mode;
        return mode;
    }

    /** Frames are left out, and their time passes. */
    public void skipFrames(int frames) {
        nextFrame += frames;
    }

    /** Fills {@code out} with the next packet, ready to send. Its first frame lies {@code back} before the next new one. */
    public ByteBuffer write(AmrFrames frames, int back, AmrFormat format, ByteBuffer out) {
        long first = nextFrame - back;
        if (talkspurtStarts) firstOfTalkspurt = first;
        out.clear()
                .put((byte) 0x80)
                .put((byte) ((first == firstOfTalkspurt ? 0x80 : 0) | format.payloadType()))
                .putShort((short) sequence++)
                .putInt(timestampAtZero + (int) (first * AmrFrames.FRAME_SAMPLES))
                .putInt(ssrc);
        frames.pack(out, format.octetAligned());
        nextFrame = Math.max(nextFrame, first + frames.count());
        talkspurtStarts = false;
        return out.flip();
    }
}
