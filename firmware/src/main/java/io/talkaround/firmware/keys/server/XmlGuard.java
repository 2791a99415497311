package io.talkaround.firmware.keys.server;

import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.xmlsecurity.ProtectedXml;
import io.talkaround.protocol.onnetwork.xmlsecurity.Untrusted;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlKeys;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlProtection;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Protects and opens XML under the CSK in use. For the core thread. */
final class XmlGuard {
    private final String user;
    private final Tally tally;
    private final XmlProtection protection;

    /** The newest first. The one before it opens what was on its way when the server changed the key. */
    private List<XmlKeys> keys = List.of();

    XmlGuard(String user, XmlProtection protection, Tally tally) {
        this.protection = protection;
        this.user = user;
        this.tally = tally;
    }

    void use(TrafficKey csk) {
        keys = Stream.concat(Stream.of(XmlKeys.of(csk, user)), keys.stream().limit(1))
                .toList();
    }

    void forgetKeys() {
        keys = List.of();
    }

    /** With no key the XML is left out: it never goes in clear. */
    Content protect(Content message) {
        if (!protection.isOn()) return message;
        return keys.isEmpty()
                ? ProtectedXml.withoutXml(message)
                : ProtectedXml.protect(message, protection, keys.get(0), Entropy.SOURCE);
    }

    Reply protect(Reply reply) {
        return new Reply(reply.status(), reply.reason(), protect(reply.content()));
    }

    Content open(Content message) throws Untrusted {
        if (keys.isEmpty() && !protection.isOn()) return message;
        try {
            return ProtectedXml.open(message, protection, keys);
        } catch (Untrusted refused) {
            tally.count(Tally.Of.UNTRUSTED_XML);
            throw refused;
        }
    }

    /** For a request that the radio answers. */
    Reply answer(Content request, Function<Content, Reply> client) {
        try {
            return protect(client.apply(open(request)));
        } catch (Untrusted refused) {
            return refused.reply();
        }
    }

    /** For a request that has been answered already. One that cannot be trusted is dropped. */
    void pass(Content request, Consumer<Content> client) {
        try {
            client.accept(open(request));
        } catch (Untrusted dropped) {
            // It has been counted.
        }
    }

    /** For what cannot be refused. XML that cannot be trusted is left out, and the call goes on by the status and the SDP. */
    Content sift(Content message) {
        try {
            return open(message);
        } catch (Untrusted dropped) {
            return ProtectedXml.withoutXml(message);
        }
    }

    Consumer<Reply> sifting(Consumer<Reply> client) {
        return reply -> client.accept(new Reply(reply.status(), reply.reason(), sift(reply.content())));
    }
}
