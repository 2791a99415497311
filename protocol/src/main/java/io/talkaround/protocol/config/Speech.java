package io.talkaround.protocol.config;

/**
 * The speech format of the calls that this radio starts (RFC 4867). In other calls the SDP decides.
 *
 * @param mode AMR-WB mode, 0 (6.60 kbit/s) to 8 (23.85 kbit/s)
 * @param payloadType a dynamic RTP payload type, 96 to 127
 * @param redundancy how many times each frame is sent again, in any call whose SDP allows it; or {@link #ADAPTIVE}
 */
public record Speech(int mode, int payloadType, boolean octetAligned, int framesPerPacket, int redundancy) {
    /** As often as the link needs. */
    public static final int ADAPTIVE = -1;

    public static final int MAX_REPEATS = 5;
    public static final int MAX_FRAMES_PER_PACKET = 12;
    public static final Speech DEFAULTS = new Speech(2, 97, false, 1, ADAPTIVE);
}
