package io.talkaround.hil.sipserver;

import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.hil.srtp.CryptoContext;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.PocSettings;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.xmlsecurity.ProtectedXml;
import io.talkaround.protocol.onnetwork.xmlsecurity.Untrusted;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlKeys;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlProtection;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.ReplayWindow;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The server's side of the CSK (TS 33.180 9.2.1, 9.3). A client's service authorisation shows what it does to its XML. The
 * server does the same, and from then on demands it. Any thread may ask; the rest is the endpoint's.
 */
public final class ClientKeys {
    public static final String MIKEY = "application/mikey";
    private static final String NOT_AUTHORISED = "101 service authorisation failed";

    /** What the server knows of its security domain. */
    public interface Authority {
        /** The identity that CSKs are encrypted to. */
        String mdsi();

        /** With the MDSI's identity keys for the present. */
        HeldKeys keys();

        /** Whom a hidden identity may stand for, besides the sender's SIP address. */
        Collection<String> users();

        Optional<String> userOf(String accessToken);
    }

    /** The context lasts as long as the key, so that no SRTCP index comes twice. */
    public record Client(String user, TrafficKey csk, XmlProtection xml, CryptoContext floorControl) {
        XmlKeys xmlKeys() {
            return XmlKeys.of(csk, user);
        }
    }

    private static final int MAX_CLIENTS = 4096;

    private final Map<Flow, Client> clients = new ConcurrentHashMap<>();
    private final ReplayWindow replays = new ReplayWindow();
    private volatile @Nullable Authority authority;

    /** Until this is called, every CSK is refused. */
    public void serve(Authority domain) {
        authority = domain;
    }

    public Optional<Client> of(Flow flow) {
        return Optional.ofNullable(clients.get(flow));
    }

    Content protect(Flow to, Content message) {
        return of(to).map(client -> ProtectedXml.protect(message, client.xml, client.xmlKeys(), Entropy.SOURCE))
                .orElse(message);
    }

    /** The message with its XML in clear, or without any and with the warning that it has earned. */
    SipMessage open(SipMessage message) {
        try {
            if (message.status() == 0
                    && message.content().body(PocSettings.TYPE).isPresent()) return authorise(message);
            Client client = clients.get(message.flow());
            return message.with(open(message.content(), client), "");
        } catch (Untrusted | Refusal refused) {
            return message.with(ProtectedXml.withoutXml(message.content()), String.valueOf(refused.getMessage()));
        }
    }

    private static Content open(Content content, @Nullable Client from) throws Untrusted {
        return from == null
                ? ProtectedXml.open(content, XmlProtection.NONE, List.of())
                : ProtectedXml.open(content, from.xml, List.of(from.xmlKeys()));
    }

    /** TS 24.379 7.3.3. */
    private SipMessage authorise(SipMessage publish) throws Untrusted, Refusal {
        Client client = publish.content().body(MIKEY).isPresent() ? upload(publish) : clients.get(publish.flow());
        if (client != null)
            client = new Client(
                    client.user,
                    client.csk,
                    client.xml.or(ProtectedXml.claimedBy(publish.content())),
                    client.floorControl);
        Content content = open(publish.content(), client);
        Optional<String> token = McpttInfo.of(content).flatMap(info -> info.text(McpttInfo.Parameter.ACCESS_TOKEN));
        Authority domain = authority;
        if (domain != null && token.isPresent()) {
            String owner = domain.userOf(token.get()).orElseThrow(() -> new Refusal(NOT_AUTHORISED));
            if (client != null && !client.user.equals(owner)) throw new Refusal(NOT_AUTHORISED);
        }
        if (client != null) {
            if (clients.size() >= MAX_CLIENTS)
                clients.remove(clients.keySet().iterator().next());
            clients.put(publish.flow(), client);
        }
        return publish.with(content, "");
    }

    private Client upload(SipMessage publish) throws Refusal {
        try {
            Authority domain = authority;
            if (domain == null) throw new Refusal("This server has no keys.");
            long now = Instant.now().getEpochSecond();
            IMessage message = IMessage.parse(publish.content().body(MIKEY).orElseThrow());
            replays.check(message, now);
            HeldKeys own = domain.keys();
            Domain issuer = own.domainAt(now);
            String user = Stream.concat(Stream.of(publish.address("From")), domain.users().stream())
                    .filter(candidate -> message.isFrom(issuer, candidate))
                    .findFirst()
                    .orElseThrow(() -> new Refusal("The sender is unknown."));
            TrafficKey csk = message.open(own, domain.mdsi(), user, Purpose.CSK).key();
            replays.admit(message, now);
            return of(publish.flow())
                    .filter(known -> known.csk.equals(csk))
                    .orElseGet(() -> new Client(user, csk, XmlProtection.NONE, CryptoContext.ofFloorControl(csk)));
        } catch (Refusal refused) {
            throw new Refusal("136 authentication of the MIKEY-SAKKE I_MESSAGE failed");
        }
    }
}
