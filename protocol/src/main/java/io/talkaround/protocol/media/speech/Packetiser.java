package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import java.nio.ByteBuffer;

/** Gathers the frames of a talk burst into RTP packets. */
final class Packetiser {
    private final AmrFrames unsent = new AmrFrames();
    private final ByteBuffer packet = ByteBuffer.allocate(RtpPacket.MAX_OCTETS);

    private final byte[] recoded = new byte[AmrFrames.MAX_FRAME_OCTETS];
    private boolean recoding;

    void start(Talkpath call, long nowNs) {
        recoding = false;
        unsent.clear();
        call.stream.startBurst(nowNs);
    }

    void add(Talkpath call, byte[] frame, int length) {
        AmrFormat format = call.sentFormat();
        if (format == null) return;
        int coded = AmrFrames.typeOf(frame);
        int mode = coded > AmrFormat.FASTEST_MODE ? coded : call.stream.nextMode(coded, unsent.count(), format);
        if (mode == coded) unsent.add(frame, length);
        else addRecoded(call, frame, length, mode);
        recoding = mode != coded;
        if (unsent.count() >= format.framesPerPacket()) flush(call);
    }

    /** Speech is coded from the press on, before the call has said which modes it takes. */
    private void addRecoded(Talkpath call, byte[] frame, int length, int mode) {
        int recodedLength = call.speech.microphone.recode(frame, length, mode, recoding, recoded);
        if (recodedLength > 0) {
            unsent.add(recoded, recodedLength);
            return;
        }
        flush(call);
        call.stream.skipFrame();
        call.speech.tally.count(Tally.Of.UNSENT_FRAMES);
    }

    /** Sends the frames that still wait for their packet to fill. */
    void flush(Talkpath call) {
        AmrFormat format = call.sentFormat();
        if (format != null && unsent.count() > 0) call.sendSpeech(call.stream.write(unsent, format, packet));
        unsent.clear();
    }
}
