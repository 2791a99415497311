package io.talkaround.protocol.onnetwork.xmlsecurity;

import io.talkaround.protocol.security.keys.Derivations;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

/** What one CSK gives for XML (TS 33.180 F.1.4). The name is the CSK-ID in base64. */
public record XmlKeys(String name, SecretKey confidentiality, SecretKey integrity) {
    public static XmlKeys of(TrafficKey csk, String user) {
        return new XmlKeys(
                Base64.getEncoder()
                        .encodeToString(ByteBuffer.allocate(Integer.BYTES)
                                .putInt(csk.id())
                                .array()),
                new SecretKeySpec(Derivations.xmlConfidentialityKey(csk, user), "AES"),
                new SecretKeySpec(Derivations.xmlIntegrityKey(csk, user), "HmacSHA256"));
    }

    static Optional<XmlKeys> named(String name, List<XmlKeys> held) {
        return held.stream().filter(keys -> keys.name.equals(name)).findFirst();
    }

    @Override
    public String toString() {
        return "XML keys " + name;
    }
}
