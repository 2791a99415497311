package io.talkaround.hil.ssue;

import io.talkaround.hil.srtp.CryptoContext;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Speech as SRTP and floor control as SRTCP. Without a context a packet passes as it is. */
public final class Srtp {
    private Srtp() {}

    public static byte[] protect(Channel channel, byte[] packet, @Nullable CryptoContext context) {
        if (context == null) return packet;
        return channel == Channel.SPEECH ? context.protectRtp(packet) : context.protectRtcp(packet);
    }

    /** The message gains the element "MKI". A packet that cannot be opened is {@link Message#MALFORMED}. */
    public static Message open(
            Channel channel, byte[] packet, @Nullable CryptoContext context, Function<byte[], Message> decoder) {
        if (context == null) return decoder.apply(packet);
        try {
            return decoder.apply(channel == Channel.SPEECH ? context.openRtp(packet) : context.openRtcp(packet))
                    .with("MKI", context.mki());
        } catch (IllegalArgumentException fault) {
            return Message.malformed(String.valueOf(fault.getMessage()));
        }
    }
}
