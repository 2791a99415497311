package io.talkaround.audio.codec;

/** The frame of RFC 4867 section 5.3: a header byte with the frame type and the Q bit, then the coded bits. */
public final class AmrWb {
    /** Frame types 0 to 8 are the speech modes, from 6.60 to 23.85 kbit/s. */
    public static final int HIGHEST_MODE = 8;

    public static final int SID = 9;
    public static final int SPEECH_LOST = 14;
    public static final int NO_DATA = 15;
    public static final int MAX_FRAME_BYTES = 61;

    /** How far the decoder's output lags the encoder's input: 5 ms of look-ahead, and the resampling filters. */
    public static final int DELAY_SAMPLES = 96;

    private static final int QUALITY = 0x04;
    private static final int RESERVED = -1;
    private static final int[] FRAME_BYTES = {
        18, 24, 33, 37, 41, 47, 51, 59, 61, 6, RESERVED, RESERVED, RESERVED, RESERVED, 1, 1
    };

    private AmrWb() {}

    public static int type(byte header) {
        return (header >> 3) & 0x0F;
    }

    /** The header of an undamaged frame of this type. */
    public static byte header(int type) {
        return (byte) (type << 3 | QUALITY);
    }

    /** The length of a frame with this header, the header included; negative for a reserved type. */
    public static int length(byte header) {
        return FRAME_BYTES[type(header)];
    }

    public static boolean isDamaged(byte header) {
        return (header & QUALITY) == 0;
    }

    /** Whether the frame is of one of the nine modes, and undamaged. */
    public static boolean isSpeech(byte header) {
        return type(header) <= HIGHEST_MODE && !isDamaged(header);
    }

    public static boolean isWellFormed(byte[] frame, int length) {
        return length >= 1 && length <= frame.length && length == length(frame[0]);
    }
}
