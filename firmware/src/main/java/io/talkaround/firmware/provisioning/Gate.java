package io.talkaround.firmware.provisioning;

import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.sip.Layer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a registration from the client until there is a token to be authorised with. All else passes through. */
final class Gate extends Layer {
    private final Consumer<Boolean> onRegistration;
    private final Runnable onAuthorised;
    private @Nullable Listener client;
    private boolean registered;
    private boolean open;

    /** {@code onAuthorised} runs whenever the server has accepted the service authorisation. */
    Gate(Signalling agent, Consumer<Boolean> onRegistration, Runnable onAuthorised) {
        super(agent);
        this.onRegistration = onRegistration;
        this.onAuthorised = onAuthorised;
    }

    /** Returns false if it was open already. */
    boolean open() {
        if (open) return false;
        open = true;
        if (registered && client != null) client.onRegistered();
        return true;
    }

    @Override
    public void listen(Listener listener) {
        client = listener;
        agent.listen(new Listener() {
            @Override
            public void onRegistered() {
                registered = true;
                onRegistration.accept(true);
                if (open) listener.onRegistered();
            }

            @Override
            public void onLost(String why) {
                registered = false;
                onRegistration.accept(false);
                if (open) listener.onLost(why);
            }

            @Override
            public Session.Listener onInvite(Content invite, Session session) {
                return listener.onInvite(invite, session);
            }

            @Override
            public Reply onMessage(Content message) {
                return listener.onMessage(message);
            }
        });
    }

    @Override
    public void send(String method, String requestUri, Content content, Consumer<Reply> onReply) {

        agent.send(method, requestUri, content, reply -> {
            if (isAuthorisation(content) && reply.isSuccess()) onAuthorised.run();
            onReply.accept(reply);
        });
    }
}
