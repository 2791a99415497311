package io.talkaround.protocol.security.srtp;

import io.talkaround.protocol.security.keys.Derivations;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A private call: the PCK gives a key for each direction (TS 33.180 7.4.1). Without one, nothing passes. */
final class PrivateProtection implements Protection {
    private static final String NO_KEY = "The private call has lost its key. Hang up.";

    private record Keys(int id, Context sent, Context received) {}

    private final Security security;
    private @Nullable Keys keys;

    PrivateProtection(Security security) {
        this.security = security;
    }

    void use(TrafficKey pck, boolean caller) {
        Context callers = Context.ofSession(pck, Derivations.CS_CALLER),
                callees = Context.ofSession(pck, Derivations.CS_CALLEE);
        keys = caller ? new Keys(pck.id(), callers, callees) : new Keys(pck.id(), callees, callers);
    }

    void erase() {
        keys = null;
    }

    @Override
    public @Nullable ByteBuffer protect(Stream stream, ByteBuffer packet) {
        return keys == null ? security.unsent(NO_KEY) : security.transform().protect(stream, keys.sent, packet);
    }

    @Override
    public @Nullable ByteBuffer open(Stream stream, ByteBuffer datagram) {
        return keys == null
                ? security.unauthentic()
                : security.transform().openUnder(keys.id, stream, keys.received, datagram);
    }
}
