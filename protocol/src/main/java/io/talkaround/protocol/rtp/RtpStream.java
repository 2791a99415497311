package io.talkaround.protocol.rtp;

import java.nio.ByteBuffer;
import java.util.random.RandomGenerator;

/** Numbers and stamps the packets that this radio sends in one call (RFC 3550 5.1, RFC 4867 4.1). */
public final class RtpStream {
    private int ssrc;
    private final int timestampAtZero;
    private int sequence;
    private long nextFrame;
    private boolean talkspurtStarts;

    public RtpStream(long ssrc, RandomGenerator random) {
        this.ssrc = (int) ssrc;
        this.timestampAtZero = random.nextInt();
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
    public void startBurst(long nowNs) {
        nextFrame = Math.max(nextFrame, nowNs / AmrFrames.FRAME_NS);
        talkspurtStarts = true;
    }

    /** Fills {@code out} with the next packet, ready to send. */
    public ByteBuffer write(AmrFrames frames, AmrFormat format, ByteBuffer out) {
        out.clear()
                .put((byte) 0x80)
                .put((byte) ((talkspurtStarts ? 0x80 : 0) | format.payloadType()))
                .putShort((short) sequence++)
                .putInt(timestampAtZero + (int) (nextFrame * AmrFrames.FRAME_SAMPLES))
                .putInt(ssrc);
        frames.pack(out, format.octetAligned());
        nextFrame += frames.count();
        talkspurtStarts = false;
        return out.flip();
    }
}
