package io.talkaround.flash.team;

import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Refused;
import java.security.GeneralSecurityException;
import java.util.HexFormat;

/** The public part of a radio's own X25519 key, in hexadecimal. */
public record RadioKey(String hex) {
    public static RadioKey parse(String hex) throws Refused {
        if (hex.matches("[0-9a-f]{64}")) return new RadioKey(hex);
        throw new Refused("That is not a radio's key.");
    }

    public static RadioKey of(byte[] secret) {
        try {
            return new RadioKey(HexFormat.of().formatHex(Hpke.publicKeyOf(secret)));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** What a bundle calls the radio by. It tells a stranger nothing of the member. */
    public String fingerprint() {
        return Item.hashOf(octets()).substring(0, 16);
    }

    long id() {
        return HexFormat.fromHexDigitsToLong(fingerprint());
    }

    byte[] octets() {
        return HexFormat.of().parseHex(hex);
    }
}
