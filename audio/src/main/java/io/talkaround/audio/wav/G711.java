package io.talkaround.audio.wav;

/** Expands the telephone codings of ITU-T G.711 to 16 bits. A byte is a sign, a 3-bit segment and a 4-bit step. */
final class G711 {
    private static final int MU_BIAS = 132;

    private G711() {}

    static int fromALaw(byte coded) {
        int bits = coded ^ 0x55; // The even bits are sent inverted.
        int segment = (bits >> 4) & 7;
        int step = 16 * (bits & 15) + 8;
        int size = segment == 0 ? step : (256 + step) << (segment - 1);
        return bits < 0 ? size : -size;
    }

    static int fromMuLaw(byte coded) {
        int bits = ~coded;
        int size = ((8 * (bits & 15) + MU_BIAS) << ((bits >> 4) & 7)) - MU_BIAS;
        return bits < 0 ? -size : size;
    }
}
