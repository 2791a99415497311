package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Mode;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.onnetwork.call.NetworkBearer;
import io.talkaround.protocol.onnetwork.sip.UserAgent;

/** A client that has the network bearer alone, with its SIP user agent. {@link NetworkClientBuilder} makes one. */
public final class OnNetworkClient extends Client {
    private final UserAgent agent;

    OnNetworkClient(Parts radio, Network network, UserAgent agent, MediaChannel.Opener channels) {
        super(radio);
        this.agent = agent;
        new NetworkBearer(radio, network, agent, channels);
    }

    /** Dials the server and registers, and does so again after each loss. */
    public void start() {
        agent.start();
    }

    /** Whether the user is authorised and affiliated, so that calls can be made. */
    public boolean isInService() {
        return view().mode() == Mode.NETWORK;
    }

    /** After {@link #switchOff}, once the server has had a moment to answer that. */
    public void unregister() {
        agent.leave();
        agent.unregister();
    }
}
