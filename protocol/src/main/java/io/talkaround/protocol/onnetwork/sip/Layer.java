package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import java.net.InetAddress;
import java.util.function.Consumer;

/** Stands between the client and the user agent, and passes on whatever it does not override. */
public abstract class Layer implements Signalling {
    protected final Signalling agent;

    protected Layer(Signalling agent) {
        this.agent = agent;
    }

    /** The PUBLISH of TS 24.379 7.2.2. A refresh has no body. */
    protected static boolean isAuthorisation(Content request) {
        return request.token("Event").orElse("").equals("poc-settings")
                && !request.parts().isEmpty();
    }

    @Override
    public void subscribe(String requestUri, Content content, Consumer<Reply> onReply, Consumer<Content> onNotify) {
        agent.subscribe(requestUri, content, onReply, onNotify);
    }

    @Override
    public Session invite(String requestUri, Content content, Session.Listener listener) {
        return agent.invite(requestUri, content, listener);
    }

    @Override
    public InetAddress localAddress() {
        return agent.localAddress();
    }

    @Override
    public boolean isBehindNat() {
        return agent.isBehindNat();
    }

    @Override
    public boolean hidesXml() {
        return agent.hidesXml();
    }

    @Override
    public void check() {
        agent.check();
    }

    @Override
    public long unansweredForNs() {
        return agent.unansweredForNs();
    }
}
