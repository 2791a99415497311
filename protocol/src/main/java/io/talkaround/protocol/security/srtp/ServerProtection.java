package io.talkaround.protocol.security.srtp;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Floor control between the radio and its server, under the CSK in both directions (TS 33.180 9.4.6). */
final class ServerProtection {
    static final String NO_KEY =
            "The radio shares no key with its server, so floor control cannot be protected. Set protection in the codeplug, or wait for the next log-on.";

    private record Keyed(TrafficKey csk, Context context) {}

    private final Security security;
    private @Nullable Keyed current;

    /** It opens what was on its way when the server changed the key. */
    private @Nullable Keyed previous;

    ServerProtection(Security security) {
        this.security = security;
    }

    void onKeysChanged() {
        follow();
    }

    /** A call whose speech has that protection. */
    Protection beside(Protection speech) {
        return new Protection() {

            @Override
            public void expect(McpttId talker) {
                speech.expect(talker);
            }

            @Override
            public @Nullable ByteBuffer protect(Stream stream, ByteBuffer packet) {
                if (stream == Stream.SPEECH) return speech.protect(stream, packet);
                Keyed key = follow();
                return key == null
                        ? security.unsent(NO_KEY)
                        : security.transform().protect(stream, key.context, packet);
            }

            @Override
            public @Nullable ByteBuffer open(Stream stream, ByteBuffer datagram) {
                if (stream == Stream.SPEECH) return speech.open(stream, datagram);
                Keyed key = follow();
                if (key == null) return security.unauthentic();
                if (previous != null && !Transform.endsIn(datagram, datagram.limit(), key.csk.id())) key = previous;
                return security.transform().openUnder(key.csk.id(), stream, key.context, datagram);
            }
        };
    }

    private @Nullable Keyed follow() {
        TrafficKey csk = security.serverKey();
        if (csk == null) {
            current = null;
            previous = null;
        } else if (current == null || !Security.isSame(csk, current.csk)) {
            boolean again = current != null && csk.equals(current.csk);
            Context context = current != null && again ? current.context : Context.ofServer(csk);
            if (!again) previous = current;
            current = new Keyed(csk, context);
        }
        return current;
    }
}
