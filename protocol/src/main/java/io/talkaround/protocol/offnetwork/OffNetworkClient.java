package io.talkaround.protocol.offnetwork;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.config.PresenceRules;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.offnetwork.presence.Standing;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/** A client that has the direct bearer alone. {@link ClientBuilder} makes one. */
public final class OffNetworkClient extends Client {
    private final DirectBearer bearer;

    /** Throws with a sentence for the user if the link cannot listen on the configured ports. */
    public OffNetworkClient(Parts radio, Link link, int ssrc) throws IOException {
        super(radio);
        bearer = new DirectBearer(radio, link, ssrc);
        bearer.setLink(true);
    }

    /** A datagram on the MONP port. Media come through the receivers that were given to the link. */
    public void onCallControl(ByteBuffer datagram, InetAddress from) {
        bearer.onCallControl(datagram, from);
    }

    /** See {@link DirectBearer#startPresence}. */
    public void startPresence(PresenceRules rules, Supplier<Standing> own) {
        bearer.startPresence(rules, own);
    }

    /** The link has come, come back, or changed its address. */
    public void onLinkUp() {
        bearer.setLink(true);
    }
}
