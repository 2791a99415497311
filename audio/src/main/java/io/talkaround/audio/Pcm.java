package io.talkaround.audio;

/** The one sample format inside the radio: 16 kHz, mono, 16 bits, in frames of 20 ms. */
public final class Pcm {
    public static final int RATE = 16_000;
    public static final int FRAME_SAMPLES = 320;
    public static final long SAMPLE_NS = 1_000_000_000L / RATE;
    public static final long FRAME_NS = FRAME_SAMPLES * SAMPLE_NS;

    private Pcm() {}

    public static short saturate(int sample) {
        return (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, sample));
    }

    /** Packs samples little-endian, as WAV files and sound cards take them. */
    public static void toBytes(short[] samples, int from, int count, byte[] bytes) {
        for (int i = 0; i < count; i++) {
            bytes[2 * i] = (byte) samples[from + i];
            bytes[2 * i + 1] = (byte) (samples[from + i] >> 8);
        }
    }
}
