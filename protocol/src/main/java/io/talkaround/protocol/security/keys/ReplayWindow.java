package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import java.util.HashMap;
import java.util.Map;

/** Lets each PCK or CSK message in once, and only near the time of its making (RFC 3830 5.4). Not for GMKs, which keep. */
public final class ReplayWindow {
    public static final int SKEW_SECONDS = 300;

    /** Only authentic messages count towards it. */
    static final int MAX_REMEMBERED = 4096;

    private final Map<Octets, Long> madeAt = new HashMap<>();

    /** Quick, and changes nothing: for use before the arithmetic. */
    public void check(IMessage message, long utcSeconds) throws Refusal {
        long off = Math.abs(message.utcSeconds() - utcSeconds);
        if (off > SKEW_SECONDS) {
            throw new Refusal("The key message is dated " + off + " s from this clock, and " + SKEW_SECONDS
                    + " s are allowed. Set both clocks.");
        }
        Payloads.require(!madeAt.containsKey(message.fingerprint()), "is a replay");
    }

    /** When each message that could still pass for fresh was made, by its fingerprint. */
    public Map<Octets, Long> recent(long utcSeconds) {
        Map<Octets, Long> recent = new HashMap<>(madeAt);
        recent.values().removeIf(made -> made < utcSeconds - SKEW_SECONDS);
        return recent;
    }

    public void restore(Octets fingerprint, long utcSeconds) {
        madeAt.put(fingerprint, utcSeconds);
    }

    /** For a message that has been opened. */
    public void admit(IMessage message, long utcSeconds) throws Refusal {
        check(message, utcSeconds);
        // Nothing is forgotten before it must be, since the clock may yet be set back.
        if (madeAt.size() >= MAX_REMEMBERED) madeAt.values().removeIf(made -> made < utcSeconds - SKEW_SECONDS);
        Payloads.require(madeAt.size() < MAX_REMEMBERED, "is one of too many in a short time");
        madeAt.put(message.fingerprint(), message.utcSeconds());
    }
}
