package io.talkaround.protocol.onnetwork.xmlsecurity;

import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Protects and opens all the XML bodies of a message: encrypt, then sign; verify, then decrypt (TS 24.379 6.6). */
public final class ProtectedXml {
    private ProtectedXml() {}

    /** The IVs come from {@code random}, so it has to be a secure source. */
    public static Content protect(Content message, XmlProtection wanted, XmlKeys keys, RandomGenerator random) {
        List<Part> parts = message.parts().stream()
                .map(part -> wanted.confidentiality() && isXml(part) ? Encryption.encrypt(part, keys, random) : part)
                .toList();
        return new Content(
                message.headers(),
                wanted.integrity() && hasXml(message) ? Signatures.sign(parts, keys, random) : parts);
    }

    /** The message as it was before it was protected. Protection that is there is checked, whether required or not. */
    public static Content open(Content message, XmlProtection required, List<XmlKeys> held) throws Untrusted {
        if (isSigned(message)) Signatures.verify(message, held);
        else if (required.integrity() && hasXml(message)) throw Untrusted.signature();
        List<Part> parts = new ArrayList<>();
        for (Part part : message.parts()) {
            if (part.type().equals(Signatures.TYPE)) continue;
            parts.add(isXml(part) ? Encryption.decrypt(part, required.confidentiality(), held) : part);
        }
        return new Content(message.headers(), parts);
    }

    /** What the sender seems to have applied. Only {@link #open} says whether it holds. */
    public static XmlProtection claimedBy(Content message) {
        return new XmlProtection(
                message.parts().stream().anyMatch(part -> isXml(part) && Encryption.isUsedIn(part)), isSigned(message));
    }

    public static boolean hasXml(Content message) {
        return message.parts().stream().anyMatch(ProtectedXml::isXml);
    }

    public static Content withoutXml(Content message) {
        return new Content(
                message.headers(),
                message.parts().stream().filter(part -> !isXml(part)).toList());
    }

    /** The first use loads hundreds of classes, which a thread that carries speech has no time for. */
    public static void rehearse(XmlProtection wanted, RandomGenerator random) {
        XmlKeys keys = XmlKeys.of(TrafficKey.create(Purpose.CSK, random), "");
        Content message = Content.NONE.with(
                new McpttInfo().set(McpttInfo.Parameter.ALERT, false).toPart());
        try {
            open(protect(message, wanted, keys, random), wanted, List.of(keys));
        } catch (Untrusted impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static boolean isSigned(Content message) {
        return message.body(Signatures.TYPE).isPresent();
    }

    static boolean isXml(Part part) {
        return part.type().endsWith("+xml") || part.type().endsWith("/xml");
    }
}
