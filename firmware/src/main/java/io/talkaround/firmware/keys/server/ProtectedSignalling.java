package io.talkaround.firmware.keys.server;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.codeplug.NetworkSecurity;
import io.talkaround.firmware.keys.ring.KeyRing;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.sip.Layer;
import io.talkaround.protocol.onnetwork.xmlsecurity.Untrusted;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds the access token and the CSK to the service authorisation (TS 24.379 7.2.2), and protects the XML of all that
 * passes. The client above it sees plain messages. For the core thread.
 */
public final class ProtectedSignalling extends Layer {
    /** For keys to come, or for a clock to be set. */
    private static final Duration SEAL_AGAIN = Duration.ofSeconds(5);

    private record Authorisation(String requestUri, Content content, Consumer<Reply> onReply) {}

    private final KeyRing ring;
    private final XmlGuard xml;
    private final ServerKey key;
    private final Timer sealAgain;
    private final boolean needsKey;
    private final boolean hidesXml;
    private @Nullable Listener client;

    /** The latest, while it waits for its CSK. */
    private @Nullable Authorisation waiting;

    /** A radio that {@code protectsCalls} needs a CSK for their floor control, even if its XML needs none. */
    public ProtectedSignalling(
            Signalling agent,
            NetworkSecurity settings,
            boolean protectsCalls,
            KeyRing ring,
            McpttId user,
            Timers timers,
            Tally tally,
            Consumer<String> fault) {
        super(agent);
        this.ring = ring;
        hidesXml = settings.xml().confidentiality();
        needsKey = protectsCalls || settings.xml().isOn();
        xml = new XmlGuard(user.toString(), settings.xml(), tally);
        key = new ServerKey(ring, settings.mdsi(), xml, fault);
        sealAgain = timers.timer("CSK retry", SEAL_AGAIN, this::seal);
        ring.onWipe(this::onWipe);
    }

    @Override
    public void send(String method, String requestUri, Content content, Consumer<Reply> onReply) {
        if (!isAuthorisation(content)) {
            agent.send(method, requestUri, xml.protect(content), xml.sifting(onReply));
        } else if (key.isUploaded() || !needsKey) {
            authorise(new Authorisation(requestUri, content, onReply), List.of());
        } else {
            boolean sealing = waiting != null && !sealAgain.isRunning();
            waiting = new Authorisation(requestUri, content, onReply);
            if (!sealing) seal();
        }
    }

    @Override
    public boolean hidesXml() {
        return hidesXml;
    }

    private void seal() {
        sealAgain.stop();
        key.prepareUpload(
                upload -> {
                    Authorisation request = requireNonNull(waiting);
                    waiting = null;
                    authorise(request, List.of(upload));
                },
                sealAgain::start);
    }

    private void authorise(Authorisation request, List<Part> upload) {

        List<Part> parts = Stream.concat(request.content.parts().stream().map(this::withToken), upload.stream())
                .toList();
        agent.send(
                "PUBLISH",
                request.requestUri,
                xml.protect(new Content(request.content.headers(), parts)),
                xml.sifting(reply -> {
                    key.onAuthorisation(reply.isSuccess());
                    // The client would do without a server that has no PUBLISH. A protected one cannot.
                    request.onReply.accept(
                            needsKey && reply.isUnsupported()
                                    ? new Reply(
                                            Reply.NOT_ACCEPTABLE.status(), "no key taken, after " + reply.explanation())
                                    : reply);
                }));
    }

    private Part withToken(Part part) {
        String token = ring.accessToken();
        if (token == null) return part;
        return McpttInfo.of(Content.NONE.with(part))
                .map(info -> info.set(McpttInfo.Parameter.ACCESS_TOKEN, token).toPart())
                .orElse(part);
    }

    /** The server cannot be used without the key, so the client starts over. */
    private void onWipe() {
        boolean loggedOn = key.isUploaded() || waiting != null;
        endLogOn();
        if (!loggedOn || client == null) return;
        client.onLost("The key for the server is wiped.");
        client.onRegistered();
    }

    private void endLogOn() {
        waiting = null;
        sealAgain.stop();
        key.erase();
    }

    @Override
    public void subscribe(String requestUri, Content content, Consumer<Reply> onReply, Consumer<Content> onNotify) {
        agent.subscribe(requestUri, xml.protect(content), xml.sifting(onReply), notify -> xml.pass(notify, onNotify));
    }

    @Override
    public Session invite(String requestUri, Content content, Session.Listener listener) {
        return new ProtectedSession(
                agent.invite(requestUri, xml.protect(content), new ProtectedSession.Opener(listener, xml)), xml);
    }

    @Override
    public void listen(Listener listener) {
        client = listener;
        agent.listen(new Listener() {
            @Override
            public void onRegistered() {
                listener.onRegistered();
            }

            @Override
            public void onLost(String why) {
                listener.onLost(why);
                endLogOn();
            }

            @Override
            public Session.Listener onInvite(Content invite, Session session) {
                try {
                    return new ProtectedSession.Opener(
                            listener.onInvite(xml.open(invite), new ProtectedSession(session, xml)), xml);
                } catch (Untrusted refused) {
                    session.respond(refused.reply());
                    return Session.NOBODY;
                }
            }

            @Override
            public Reply onMessage(Content message) {
                return xml.answer(message, listener::onMessage);
            }

            @Override
            public void onMessage(Content message, Consumer<Reply> answer) {
                if (ServerKey.isDownload(message)) key.download(message, answer);
                else answer.accept(onMessage(message));
            }
        });
    }
}
