package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Octets;
import org.jspecify.annotations.Nullable;

/** The radio's keys. What is slow happens elsewhere, and its outcome comes back on the protocol's thread. */
public interface KeyHolder {
    /** The domain, the identity keys and the GMKs. The same object until they change. */
    HeldKeys held();

    /** The CSK. */
    @Nullable
    TrafficKey serverKey();

    /** A fresh PCK or CSK. */
    TrafficKey newKey(Purpose purpose);

    /** Makes the I_MESSAGE that takes a PCK or CSK from this user to the responder. */
    void seal(TrafficKey key, String responder, Outcome<Octets> outcome);

    /**
     * Opens an I_MESSAGE from the initiator to this user, and keeps nothing of it. All but a GMK must be fresh and opens
     * only once, so the caller has to recognise a retransmission.
     */
    void open(Octets message, Purpose purpose, String initiator, Outcome<IMessage.Opened> outcome);
}
