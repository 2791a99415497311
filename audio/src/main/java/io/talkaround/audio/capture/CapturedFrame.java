package io.talkaround.audio.capture;

import io.talkaround.audio.codec.AmrWb;

/** 20 ms from the microphone, coded. A slot of {@link Capture#frames}, valid until it is released. */
public final class CapturedFrame {
    /** The number that was given to {@link Capture#open}. */
    public int burst;

    /** AMR-WB in storage format: one header byte, then the speech bits. */
    public final byte[] bytes = new byte[AmrWb.MAX_FRAME_BYTES];

    /** Zero only in the last frame of a burst that the microphone's failure ended. */
    public int length;

    /** Holds no speech, and may be left out to work off delay. */
    public boolean pause;

    /** Nothing more of this burst follows. */
    public boolean last;
}
