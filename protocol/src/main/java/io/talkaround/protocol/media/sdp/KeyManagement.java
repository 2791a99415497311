package io.talkaround.protocol.media.sdp;

import io.talkaround.protocol.common.Octets;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The {@code a=key-mgmt} line that carries the PCK of a private call (RFC 4567 3.1). */
public final class KeyManagement {
    private static final String LINE = "a=key-mgmt:mikey ";
    private static final String LAST_SESSION_LINE = "t=0 0\r\n";

    private KeyManagement() {}

    /** Adds it, at session level, to an SDP that this radio has written. */
    public static Octets add(Octets sdp, @Nullable Octets message) {
        if (message == null) return sdp;
        return Octets.of(sdp.text()
                .replace(
                        LAST_SESSION_LINE,
                        LAST_SESSION_LINE + LINE + Base64.getEncoder().encodeToString(message.bytes()) + "\r\n"));
    }

    /** The first I_MESSAGE at any level. One that is not base64 comes as no octets, which no key opens. */
    public static Optional<Octets> find(Octets sdp) {
        return SdpReader.split(sdp.text(), '\n').stream()
                .filter(line -> line.regionMatches(true, 0, LINE, 0, LINE.length()))
                .findFirst()
                .map(line -> decode(line.substring(LINE.length()).strip()));
    }

    private static Octets decode(String text) {
        try {
            return Octets.of(Base64.getDecoder().decode(text));
        } catch (IllegalArgumentException malformed) {
            return Octets.of(new byte[0]);
        }
    }
}
