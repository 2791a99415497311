package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;

/** How long a talker may leave between two packets. */
final class Pace {
    /** With DTX a pause has only a comfort noise frame in every eight (TS 26.193). */
    private static final int SID = 9, FRAMES_PER_SID = 8;

    private long usesDtx = -1;

    long intervalNs(long ssrc, AmrFrames frames, AmrFormat format) {
        for (int i = 0; i < frames.count(); i++) {
            if (AmrFrames.typeOf(frames.frame(i)) == SID) usesDtx = ssrc;
        }
        return Math.max(format.framesPerPacket(), ssrc == usesDtx ? FRAMES_PER_SID : 1) * AmrFrames.FRAME_NS;
    }
}
