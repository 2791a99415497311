package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import java.nio.ByteBuffer;

/** Gathers the frames of a talk burst into RTP packets, with such earlier frames as are to be repeated. */
final class Packetiser {
    private static final int KEPT = 16;
    private static final byte[] NOTHING = {AmrFrames.EMPTY};

    private final Redundancy redundancy;
    private final byte[][] kept = new byte[KEPT][AmrFrames.MAX_FRAME_OCTETS];
    private final AmrFrames payload = new AmrFrames();
    private final ByteBuffer packet = ByteBuffer.allocate(RtpPacket.MAX_OCTETS);
    private boolean recoding;
    private boolean inPause;

    // Frames are numbered from the start of the burst, or from one that had to be left out.
    private int count;
    private int sent;
    private int lastSpoken;

    Packetiser(Redundancy redundancy) {
        this.redundancy = redundancy;
    }

    void start(Talkpath call, long nowNs, boolean relayed) {
        recoding = false;
        forget();
        inPause = false;
        call.stream.startBurst(nowNs, relayed);
    }

    private void forget() {
        count = sent = 0;
        lastSpoken = -1;
    }

    void add(Talkpath call, byte[] frame, int length, boolean pause) {
        AmrFormat format = call.sentFormat();
        if (format == null) return;
        int coded = AmrFrames.typeOf(frame);
        int mode = coded > AmrFormat.FASTEST_MODE ? coded : call.stream.nextMode(coded, count - sent, format);
        // Speech is coded from the press on, before the call has said which modes it takes.
        if (mode == coded) {
            System.arraycopy(frame, 0, kept[count % KEPT], 0, length);
        } else if (call.speech.microphone.recode(frame, length, mode, recoding, kept[count % KEPT]) == 0) {
            skip(call, 1);
            call.speech.tally.count(Tally.Of.UNSENT_FRAMES);
            return;
        }
        recoding = mode != coded;
        call.speech.onSpoken(call, kept[count % KEPT]);
        count(call, pause, format);
    }

    /** Another radio's frame, which keeps its mode. */
    void pass(Talkpath call, byte[] frame, AmrFormat format) {
        int type = AmrFrames.typeOf(frame);
        boolean pause = type > AmrFormat.FASTEST_MODE;
        if (inPause && !pause) {
            skip(call, 0);
            call.stream.startTalkspurt();
        }
        inPause = pause;
        System.arraycopy(frame, 0, kept[count % KEPT], 0, AmrFrames.octetsOf(type));
        count(call, pause, format);
        if (pause) flush(call); // the next frame may be 160 ms away
    }

    private void count(Talkpath call, boolean pause, AmrFormat format) {
        if (!pause) lastSpoken = count;
        if (++count - sent >= format.framesPerPacket()) flush(call);
    }

    /** The time of that many frames passes with nothing sent. */
    void skip(Talkpath call, int frames) {
        flush(call);
        forget();
        call.stream.skipFrames(frames);
    }

    /** Sends the frames that still wait for their packet to fill. */
    void flush(Talkpath call) {
        AmrFormat format = call.sentFormat();
        int fresh = count - sent;
        if (format != null && fresh > 0) {
            // Frames of a faster mode than the plan's may still be in hand, so the room is checked and not assumed.
            int repeats = redundancy.repeats();
            while (repeats > 0 && gather(repeats, fresh) > redundancy.room()) repeats--;
            if (repeats == 0) gather(0, fresh);
            call.sendSpeech(call.stream.write(payload, payload.count() - fresh, format, packet));
        }
        sent = count;
    }

    /** NO_DATA keeps the place of each frame between two that are sent (RFC 4867 4.3.2). Returns the octets. */
    private int gather(int repeats, int fresh) {
        payload.clear();
        for (int repeat = repeats, next = 0; repeat >= 0; repeat--) {
            int first = sent - (repeat == 0 ? 0 : redundancy.framesBack(repeat));
            for (int frame = Math.max(0, first); frame < first + fresh; next = ++frame) {
                for (; payload.count() > 0 && next < frame; next++) payload.add(NOTHING, 1);
                addKept(frame);
            }
        }
        return payload.octetsAtMost();
    }

    /** Whether frames of speech at the end of the burst have yet to be repeated. */
    boolean owesRepeats() {
        return lastSpoken >= 0 && sent <= lastSpoken + redundancy.spanFrames() && redundancy.repeats() > 0;
    }

    /**
     * Lets 20 ms pass with NO_DATA for their frame. RFC 4867 4.3.2 advises against ending a packet so. But a radio that does
     * not know of repeats takes packets with nothing new for a stream that has started over, and plays them again.
     */
    void addNothing(Talkpath call) {
        AmrFormat format = call.sentFormat();
        kept[count++ % KEPT][0] = AmrFrames.EMPTY;
        if (format == null || count - sent >= format.framesPerPacket()) flush(call);
    }

    private void addKept(int frame) {
        payload.add(kept[frame % KEPT], lengthOf(frame));
    }

    private int lengthOf(int frame) {
        return AmrFrames.octetsOf(AmrFrames.typeOf(kept[frame % KEPT]));
    }
}
