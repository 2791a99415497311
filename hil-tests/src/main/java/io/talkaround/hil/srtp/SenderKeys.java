package io.talkaround.hil.srtp;

import io.talkaround.firmware.keys.ring.KeyStore;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;

/** What each side of a case sends under the group's key. */
public record SenderKeys(CryptoContext device, CryptoContext own) {
    public static SenderKeys of(TrafficKey gmk, String device, String own) {
        return new SenderKeys(CryptoContext.ofTalker(gmk, device), CryptoContext.ofTalker(gmk, own));
    }

    /** From the lines of a radio's file of keys. */
    public static SenderKeys of(String keys, String group, String device, String own) throws IOException {
        return of(
                KeyStore.parse(keys.lines().toList())
                        .groupKeys(McpttId.of(group))
                        .get(0),
                device,
                own);
    }
}
