package io.talkaround.hil.srtp;

import io.talkaround.firmware.keyring.KeyStore;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.keys.TrafficKey;
import java.io.IOException;

/** What each side of a case sends under the group's key. */
public record Talkers(CryptoContext device, CryptoContext own) {
    public static Talkers of(TrafficKey gmk, String device, String own) {
        return new Talkers(CryptoContext.ofTalker(gmk, device), CryptoContext.ofTalker(gmk, own));
    }

    /** From the lines of a radio's file of keys. */
    public static Talkers of(String keys, String group, String device, String own) throws IOException {
        return of(
                KeyStore.parse(keys.lines().toList())
                        .groupKeys(McpttId.of(group))
                        .get(0),
                device,
                own);
    }
}
