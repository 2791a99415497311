package io.talkaround.protocol.onnetwork.signalling;

import java.net.InetAddress;
import java.util.function.Consumer;

/**
 * A registered SIP user agent. It adds the fields of RFC 3261, a Contact with the MCPTT feature tags, the
 * Service-Route, credentials and the session timer. Everything runs on the protocol's thread, and no callback is made
 * from inside the call that asked for it.
 *
 * <p>When the server is lost, every request, session and subscription is forgotten without a callback of its own.
 */
public interface Signalling {
    /** TS 24.379 annex E.2. */
    String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";

    /** The feature tags of TS 24.379 annex D. */
    String MCPTT_TAG = "+g.3gpp.mcptt";

    String ICSI_TAG = "+g.3gpp.icsi-ref=\"" + ICSI.replace(":", "%3A") + "\"";

    interface Listener {
        /** For the first time, or again after a loss. A refresh is not reported. */
        void onRegistered();

        /** After a registration only. The agent keeps trying. {@code why} is a sentence. */
        void onLost(String why);

        /** A new call, which waits for {@link Session#respond}. Returns who is to hear of its further life. */
        Session.Listener onInvite(Content invite, Session session);

        Reply onMessage(Content message);

        /** What the agent calls. A listener whose answer may take time overrides it. */
        default void onMessage(Content message, Consumer<Reply> answer) {
            answer.accept(onMessage(message));
        }
    }

    void listen(Listener listener);

    /** Where the server reaches this radio. Valid while registered. */
    InetAddress localAddress();

    /** Whether the server sees another address than {@link #localAddress}. */
    boolean isBehindNat();

    /** Whether positions and identities in XML are encrypted. */
    default boolean hidesXml() {
        return false;
    }

    /** A PUBLISH, whose To is the own identity, or a MESSAGE. The callback gets the final response. */
    void send(String method, String requestUri, Content content, Consumer<Reply> onReply);

    /**
     * Subscribes, and refreshes for as long as the registration lasts. The content has the Event and Expires fields.
     * Every NOTIFY is answered with 200, also one that overtakes the response.
     */
    void subscribe(String requestUri, Content content, Consumer<Reply> onReply, Consumer<Content> onNotify);

    Session invite(String requestUri, Content content, Session.Listener listener);

    /** There is reason to doubt the server: sends the keep-alive now, unless one is on its way or was just answered. */
    void check();

    /** For how long the keep-alive has been on its way; 0 if none is. */
    default long unansweredForNs() {
        return 0;
    }
}
