package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.sdp.SessionDescription;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpWriter;
import io.talkaround.protocol.security.srtp.Security;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The direct link as call control uses it: MONP messages, and what goes into them. */
public final class Air {
    private final Link link;
    private final Host host;
    private final Speech speech;
    private final Security security;
    private final Tally tally;
    private final MonpWriter writer = new MonpWriter();

    public Air(Link link, Host host, Speech speech, Security security, Tally tally) {
        this.link = link;
        this.host = host;
        this.speech = speech;
        this.security = security;
        this.tally = tally;
    }

    public void send(MonpMessage message, InetAddress to, CallType type) {
        link.sendCallControl(new InetSocketAddress(to, MonpMessage.PORT), writer.write(message), type);
    }

    public void drop(Tally.Of why) {
        tally.count(why);
    }

    /** Counts a message for which the machine's state has no procedure. */
    public boolean heeds(boolean hasProcedure) {
        return tally.admits(hasProcedure, Tally.Of.IGNORED_CALL_CONTROL);
    }

    public Link link() {
        return link;
    }

    public long utcSeconds() {
        return host.nowUtcSeconds();
    }

    public @Nullable Octets location() {
        return host.location().get();
    }

    public RandomGenerator random() {
        return host.random();
    }

    /** TS 24.379 15.2.3. */
    public int newCallId() {
        return host.random().nextInt(0x10000);
    }

    /** The SDP of a group or broadcast call that this radio starts. */
    public Octets describeCall(Group group, int callId, boolean queueing) {
        return new SessionDescription(group.media(), AmrFormat.of(speech), queueing, group.srtp())
                .write(link.address(), callId);
    }

    /** Whether the radio can take part in a call that another has announced. Protection is the codeplug's, not the SDP's. */
    public boolean canJoin(Group group, Octets sdp, CallKind kind) {
        Optional<SessionDescription> session = readSdp(sdp, kind);
        return session.isPresent() && heeds(security.admits(group, session.get().srtp()));
    }

    /** Empty, and counted, unless the SDP describes a session that a call of this kind can hold on this link. */
    public Optional<SessionDescription> readSdp(Octets sdp, CallKind kind) {
        return readSdp(sdp, kind, null);
    }

    /** For an answer or a later offer, in a call whose format is {@code known}. */
    public Optional<SessionDescription> readSdp(Octets sdp, CallKind kind, @Nullable AmrFormat known) {
        Optional<SessionDescription> usable = SessionDescription.parse(sdp, known)
                .filter(session -> {
                    InetAddress address = session.media().address();
                    return address.isMulticastAddress() == (kind != CallKind.PRIVATE)
                            && !address.isAnyLocalAddress()
                            && address.getClass() == link.address().getClass();
                });
        if (usable.isEmpty()) tally.count(Tally.Of.UNUSABLE_SDP);
        return usable;
    }
}
